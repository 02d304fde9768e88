package io.kafkabench.core.spec;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.protocol.text.Problem;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Holds one of a spec's variants. A spec without any has a single one, which has no name and changes nothing. */
public record Variant(int index, String name, JsonNode changes) {
    private static final List<String> SECTIONS = List.of("kafka", "monitoring", "cost");

    public static List<Variant> of(JsonNode spec) {
        JsonNode all = spec.path("variants");
        return !all.isArray() || all.isEmpty()
                ? List.of(new Variant(0, "", MissingNode.getInstance()))
                : IntStream.range(0, all.size())
                        .mapToObj(index ->
                                new Variant(index, all.get(index).path("name").asText(), all.get(index)))
                        .toList();
    }

    /** Returns a copy of the spec with this variant's sections, and with no variants. Another cluster's endpoints would give the wrong brokers' metrics. */
    public ObjectNode withSections(JsonNode spec) {
        ObjectNode copy = JsonNodeFactory.instance.objectNode();
        spec.forEachEntry((field, value) -> {
            if (!field.equals("variants")) {
                copy.set(field, value.deepCopy());
            }
        });
        if (changes.hasNonNull("kafka")
                && copy.path("monitoring") instanceof ObjectNode monitoring
                && monitoring.retain("brokerPort", "nodeExporterPort").isEmpty()) {
            copy.remove("monitoring");
        }
        SECTIONS.stream()
                .filter(changes::hasNonNull)
                .forEach(section -> copy.set(section, changes.get(section).deepCopy()));
        return copy;
    }

    /** Returns the fields of the load that it changes, with a section before the fields in it. */
    public Map<String, JsonNode> settings() {
        Map<String, JsonNode> settings = new TreeMap<>();
        changes.path("set")
                .forEachEntry(
                        (path, value) -> settings.put(path.strip().replaceFirst("^spec\\.", ""), value.deepCopy()));
        return settings;
    }

    /** Returns where a field of the changed spec was written. */
    public String place(String field) {
        String path = field.replaceFirst("^spec\\.", "");
        Predicate<String> holds =
                parent -> path.equals(parent) || path.startsWith(parent + ".") || path.startsWith(parent + "[");
        String here = "spec.variants[" + index + "].";
        return SECTIONS.stream().filter(changes::hasNonNull).anyMatch(holds)
                ? here + path
                : settings().keySet().stream().anyMatch(holds) ? here + "set." + path : field;
    }

    /** Runs a check of the changed spec, and makes its problems point at this variant's fields. */
    public <T> T check(Supplier<T> check) {
        try {
            return check.get();
        } catch (InvalidSpecException e) {
            throw new InvalidSpecException(e.problems().stream()
                    .map(problem -> new Problem(
                            place(problem.field()),
                            problem.value(),
                            problem.remedy()
                                    + (name.isEmpty()
                                                    || !changes.has("set")
                                                    || !place(problem.field()).equals(problem.field())
                                            ? ""
                                            : " (in variant " + name + ")")))
                    .toList());
        }
    }
}
