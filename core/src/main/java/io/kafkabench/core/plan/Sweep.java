package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.SweepSpec;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.SpecPaths;
import io.kafkabench.core.spec.Variant;
import io.kafkabench.protocol.text.CredentialDetector;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists each variant's combinations of a sweep, with the last field changing fastest. A spec with no sweep has one combination. */
final class Sweep {
    private final JsonNode spec;
    private final List<SweepSpec> axes;

    Sweep(JsonNode spec, @Nullable List<SweepSpec> axes, FieldParser fields) {
        this.spec = spec;
        this.axes = requireNonNullElse(axes, List.of());
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < this.axes.size(); i++) {
            String path = path(this.axes.get(i).field());
            checkPath("sweep[" + i + "].field", path, fields);
            if (!seen.add(path)) {
                fields.refuse("sweep[" + i + "].field", path, "is swept twice");
            }
            List<String> labels = this.axes.get(i).values().stream()
                    .map(value -> label(Documents.JSON.valueToTree(value)))
                    .toList();
            if (Set.copyOf(labels).size() < labels.size()) {
                fields.refuse("sweep[" + i + "].values", null, "holds a value twice; use repeat to run a step again");
            }
        }
        checkVariants(seen, fields);
    }

    void checkSearched(String path, FieldParser fields) {
        checkPath("search.field", path, fields);
        if (path.endsWith("producers.rate")) {
            fields.refuse(
                    "search.field",
                    path,
                    "is what a search looks for by default. Leave it out, and use minRate and maxRate");
        } else if (Stream.concat(
                        axes.stream().map(axis -> path(axis.field())),
                        Variant.of(spec).stream().flatMap(variant -> variant.settings().keySet().stream()))
                .anyMatch(path::equals)) {
            fields.refuse("search.field", path, "is also set by the sweep or a variant; leave it out of one of them");
        }
    }

    private static void checkPath(String field, String path, FieldParser fields) {
        if (!SpecIdentity.WORKLOAD_FIELDS.contains(path.split("[.\\[]", -1)[0])) {
            fields.refuse(
                    field,
                    path,
                    "cannot be swept or set: it is no field of the load. For another cluster, give a variant its own kafka. Use a field under "
                            + String.join(", ", SpecIdentity.WORKLOAD_FIELDS));
        } else if (CredentialDetector.isKey(path)) {
            fields.refuse(field, path, "is a credential, and cannot be swept or set");
        }
    }

    private void checkVariants(Set<String> swept, FieldParser fields) {
        Set<String> names = new HashSet<>();
        for (Variant variant : Variant.of(spec)) {
            String field = "variants[" + variant.index() + "].";
            if (!names.add(variant.name())) {
                fields.refuse(field + "name", variant.name(), "is the name of an earlier variant; give each its own");
            }
            for (String path : variant.settings().keySet()) {
                checkPath(field + "set", path, fields);
                if (swept.stream().anyMatch(axis -> (path + ".").startsWith(axis + "."))) {
                    fields.refuse(field + "set", path, "would be replaced by the sweep; leave it out of one of them");
                }
            }
        }
    }

    /** Returns the number of each variant's combinations as a double, because the product can overflow a long. */
    double size() {
        return axes.stream().mapToDouble(axis -> axis.values().size()).reduce(1, (a, b) -> a * b);
    }

    List<Candidate> candidates() {
        int size = (int) size();
        return Variant.of(spec).stream()
                .flatMap(variant -> IntStream.range(0, size)
                        .mapToObj(combination -> new Candidate(
                                variant.index() * size + combination,
                                variant,
                                parameters(combination),
                                () -> json(variant, combination))))
                .toList();
    }

    private Map<String, String> parameters(int combination) {
        Map<String, String> parameters = new LinkedHashMap<>();
        values(combination).forEach((path, value) -> parameters.put(path, label(value)));
        return parameters;
    }

    private JsonNode json(Variant variant, int combination) {
        ObjectNode copy = variant.withSections(spec);
        variant.settings().forEach((path, value) -> SpecPaths.set(copy, path, value));
        values(combination).forEach((path, value) -> SpecPaths.set(copy, path, value));
        return copy;
    }

    private Map<String, JsonNode> values(int combination) {
        Map<String, JsonNode> values = new LinkedHashMap<>();
        int stride = (int) size();
        for (SweepSpec axis : axes) {
            stride /= axis.values().size();
            values.put(
                    path(axis.field()),
                    Documents.JSON.valueToTree(axis.values()
                            .get(combination / stride % axis.values().size())));
        }
        return values;
    }

    static String path(String field) {
        return field.strip().replaceFirst("^spec\\.", "");
    }

    private static String label(JsonNode value) {
        return value.isValueNode() ? value.asText() : value.toString();
    }
}
