package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.SweepSpec;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.SpecPaths;
import io.kafkabench.protocol.text.CredentialDetector;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lists a sweep's combinations, with the last field changing fastest. A spec with no sweep has one combination. */
final class Sweep {
    private final JsonNode spec;
    private final List<SweepSpec> axes;

    Sweep(JsonNode spec, @Nullable List<SweepSpec> axes, FieldParser fields) {
        this.spec = spec;
        this.axes = requireNonNullElse(axes, List.of());
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < this.axes.size(); i++) {
            String path = path(this.axes.get(i));
            if (!SpecIdentity.WORKLOAD_FIELDS.contains(path.split("[.\\[]", -1)[0])) {
                fields.refuse(
                        "sweep[" + i + "].field",
                        path,
                        "cannot be swept: connection and pod fields stay the same for a whole run. Use a field under "
                                + String.join(", ", SpecIdentity.WORKLOAD_FIELDS));
            } else if (!seen.add(path)) {
                fields.refuse("sweep[" + i + "].field", path, "is swept twice");
            }
            List<String> labels = this.axes.get(i).values().stream()
                    .map(value -> label(Documents.JSON.valueToTree(value)))
                    .toList();
            if (CredentialDetector.isKey(path)) {
                fields.refuse("sweep[" + i + "].field", path, "is a credential, and cannot be swept");
            } else if (Set.copyOf(labels).size() < labels.size()) {
                fields.refuse("sweep[" + i + "].values", null, "holds a value twice; use repeat to run a step again");
            }
        }
    }

    /** Returns the number of combinations as a double, because the product can overflow a long. */
    double size() {
        return axes.stream().mapToDouble(axis -> axis.values().size()).reduce(1, (a, b) -> a * b);
    }

    Candidate candidate(int combination) {
        return new Candidate(combination, parameters(combination), () -> json(combination));
    }

    private Map<String, String> parameters(int combination) {
        Map<String, String> parameters = new LinkedHashMap<>();
        values(combination).forEach((path, value) -> parameters.put(path, label(value)));
        return parameters;
    }

    private JsonNode json(int combination) {
        ObjectNode copy = spec.deepCopy();
        values(combination).forEach((path, value) -> SpecPaths.set(copy, path, value));
        return copy;
    }

    private Map<String, JsonNode> values(int combination) {
        Map<String, JsonNode> values = new LinkedHashMap<>();
        int stride = (int) size();
        for (SweepSpec axis : axes) {
            stride /= axis.values().size();
            values.put(
                    path(axis),
                    Documents.JSON.valueToTree(axis.values()
                            .get(combination / stride % axis.values().size())));
        }
        return values;
    }

    private static String path(SweepSpec axis) {
        return axis.field().strip().replaceFirst("^spec\\.", "");
    }

    private static String label(JsonNode value) {
        return value.isValueNode() ? value.asText() : value.toString();
    }
}
