package io.kafkabench.cli.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.input.InputFiles;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.protocol.text.Problem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fields of another tool's file or command. It tracks which were read, so that the rest can be reported. */
final class Source {
    private final String where;
    private final JsonNode fields;
    private final Set<String> used = new HashSet<>();
    private final List<String> repeatedKeys = new ArrayList<>();
    private @Nullable Source defaults;

    Source(String where, JsonNode fields) {
        if (!fields.isObject()) {
            throw new BadInputException(where + ": must be a set of fields");
        }
        this.where = where;
        this.fields = fields;
    }

    /** Reads a file of one YAML document. A repeated key takes its last value, as it does in the original tools. */
    static Source yaml(String file) {
        List<Source> documents = yamlDocuments(file);
        if (documents.size() != 1) {
            throw new BadInputException(
                    InputFiles.name(file) + ": must hold one YAML document, and holds " + documents.size());
        }
        return documents.get(0);
    }

    static List<Source> yamlDocuments(String file) {
        List<String> repeated = new ArrayList<>();
        List<Source> documents =
                YamlDocument.parse(InputFiles.name(file), InputFiles.text(file), repeated::add).stream()
                        .map(YamlDocument::root)
                        .filter(root -> !root.isNull())
                        .map(root -> new Source(InputFiles.name(file), root))
                        .toList();
        documents.forEach(document -> document.repeatedKeys.addAll(repeated));
        return documents;
    }

    boolean has(String field) {
        return !node(field).isMissingNode() && !node(field).isNull();
    }

    JsonNode node(String field) {
        used.add(field);
        return defaults == null || fields.hasNonNull(field) ? fields.path(field) : defaults.node(field);
    }

    /** Makes this source take the fields that it lacks from another, and returns it. */
    Source withDefaults(Source parent) {
        defaults = parent;
        return this;
    }

    /** Returns the items of a field that is a list of sets of fields. */
    List<Source> items(String field) {
        if (has(field) && !node(field).isArray()) {
            throw invalid(field, "must be a list");
        }
        return IntStream.range(0, node(field).size())
                .mapToObj(index -> new Source(
                        where + ": " + field + "[" + index + "]", node(field).get(index)))
                .toList();
    }

    String text(String field, String fallback) {
        return has(field) ? node(field).asText() : fallback;
    }

    boolean flag(String field) {
        return Boolean.parseBoolean(text(field, "false").strip());
    }

    double decimal(String field, double fallback) {
        String text = text(field, "").strip();
        if (has(field) && !text.matches("-?" + Decimals.PATTERN)) {
            throw invalid(
                    field,
                    ShellWords.hasVariable(text)
                            ? "is a variable or a placeholder; write the number in its place"
                            : "must be a number");
        }
        return has(field) ? Decimals.parse(text).doubleValue() : fallback;
    }

    long number(String field, long fallback) {
        double value = decimal(field, (double) fallback);
        if (value != Math.rint(value) || value < 0 || value > Bounds.COUNT) {
            throw invalid(field, "must be a whole number, 0 or more");
        }
        return (long) value;
    }

    long positive(String field) {
        if (number(field, 0) == 0) {
            throw invalid(field, "is required, and must be above 0");
        }
        return number(field, 0);
    }

    /** Returns the field as a list. A single value counts as a list of one. */
    List<String> list(String field) {
        return !has(field)
                ? List.of()
                : node(field).isArray()
                        ? node(field).valueStream().map(JsonNode::asText).toList()
                        : List.of(text(field, ""));
    }

    /** Returns the settings in a field, which is either a map or text in properties syntax. */
    Map<String, String> settings(String field) {
        if (node(field).isObject()) {
            return node(field)
                    .propertyStream()
                    .collect(Collectors.toMap(
                            Map.Entry::getKey, entry -> entry.getValue().asText(), (a, b) -> b, TreeMap::new));
        }
        return InputFiles.properties(where + ": " + field, text(field, "").getBytes(UTF_8));
    }

    /** Returns the settings in a field that is a list of key=value items. */
    Map<String, String> pairs(String field) {
        Map<String, String> pairs = new TreeMap<>();
        for (String pair : list(field)) {
            if (pair.indexOf('=') <= 0) {
                throw new BadInputException(where + ": each item of " + field + " must be key=value");
            }
            pairs.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
        }
        return pairs;
    }

    Source child(String field) {
        return new Source(where + ": " + field, has(field) ? node(field) : JsonNodeFactory.instance.objectNode());
    }

    /** Marks fields that do not affect the load, so that they are not reported as left out. */
    void ignore(String... names) {
        used.addAll(List.of(names));
    }

    void noteRepeatedKeys(ImportedBenchmark into) {
        repeatedKeys.forEach(problem -> into.note(problem + ". The last value is used"));
    }

    void noteUnusedFields(ImportedBenchmark into) {
        noteRepeatedKeys(into);
        List<String> rest = fields.propertyStream()
                .map(Map.Entry::getKey)
                .filter(field -> !used.contains(field))
                .toList();
        if (!rest.isEmpty()) {
            into.note(where + ": not carried over: " + String.join(", ", rest));
        }
    }

    BadInputException invalid(String field, String remedy) {
        return new BadInputException(where + ": "
                + new Problem(
                        field,
                        fields.path(field).isValueNode() ? fields.get(field).asText() : null,
                        remedy));
    }
}
