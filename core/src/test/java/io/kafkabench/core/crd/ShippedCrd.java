package io.kafkabench.core.crd;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Completes the generated CRD with what annotations cannot express. */
final class ShippedCrd {
    private static final ObjectMapper YAML = YAMLMapper.builder()
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
            .enable(YAMLGenerator.Feature.MINIMIZE_QUOTES)
            .build();
    private static final List<String> COLUMNS = List.of(
            "Phase", "Progress", "Produce", "Consume", "Ack-P99", "E2E-P99", "Age", "Bottleneck", "Choice", "Message");
    private static final Pattern POD_FIELD = Pattern.compile(
            "spec\\.workers\\.((?:resources|tolerations|affinity|topologySpreadConstraints|env|imagePullSecrets)\\..*)");

    private ShippedCrd() {}

    static ObjectNode from(Path generated) {
        try {
            ObjectNode crd = (ObjectNode) YAML.readTree(generated.toFile());
            ArrayNode columns = (ArrayNode) crd.at("/spec/versions/0/additionalPrinterColumns");
            List<JsonNode> ordered = columns.valueStream()
                    .sorted(Comparator.comparingInt(
                            column -> COLUMNS.indexOf(column.get("name").asText())))
                    .toList();
            columns.removeAll().addAll(ordered);
            // The API server drops a priority of 0, and the stored CRD must equal the file or Argo CD shows it as out
            // of sync.
            ordered.stream()
                    .filter(column -> column.path("priority").asInt() == 0)
                    .forEach(column -> ((ObjectNode) column).remove("priority"));
            ObjectNode schema = (ObjectNode) crd.at("/spec/versions/0/schema/openAPIV3Schema");
            schema.put(
                    "description", "A benchmark of an Apache Kafka cluster. It runs once for each change to its spec.");
            fields(schema).forEach((path, field) -> {
                if (path.endsWith(".results")) {
                    describeMetrics(field);
                }
            });
            fields(schema).forEach((path, field) -> {
                // The generator finds a record component's rules twice: on its field and on its accessor.
                if (field.path("x-kubernetes-validations") instanceof ArrayNode rules) {
                    List<JsonNode> distinct = rules.valueStream().distinct().toList();
                    rules.removeAll().addAll(distinct);
                }
                // A size has no length limit, so the API server finds its rule too costly to check in a list. The
                // operator checks it.
                if (path.startsWith("spec.workloads.") && field.has("x-kubernetes-int-or-string")) {
                    field.remove("x-kubernetes-validations");
                }
                // A YAML 1.1 reader takes 1.0E15 for a string.
                Stream.of("minimum", "maximum")
                        .filter(bound -> field.has(bound) && field.get(bound).canConvertToExactIntegral())
                        .forEach(bound -> field.put(bound, field.get(bound).asLong()));
                if (isPodField(path)) {
                    field.put("description", "As in a Pod.");
                } else if (path.startsWith("status.conditions.")) {
                    field.put("description", "As in any Kubernetes condition.");
                }
            });
            return crd;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static boolean isPodField(String path) {
        return POD_FIELD.matcher(path).matches();
    }

    static String yaml(JsonNode crd) throws IOException {
        return "# Generated from the api module and the metric catalog. To update: ./regenerate\n"
                + YAML.writeValueAsString(crd);
    }

    /** Returns every field by its dotted path, with each parent before its children. */
    static Map<String, ObjectNode> fields(JsonNode schema) {
        Map<String, ObjectNode> fields = new LinkedHashMap<>();
        (schema.has("items") ? schema.get("items") : schema)
                .path("properties")
                .properties()
                .forEach(field -> {
                    fields.put(field.getKey(), (ObjectNode) field.getValue());
                    fields(field.getValue()).forEach((path, inner) -> fields.put(field.getKey() + "." + path, inner));
                });
        return fields;
    }

    /** Adds the catalog's descriptions. */
    private static void describeMetrics(ObjectNode results) {
        for (Metric metric : MetricCatalog.ALL) {
            if (results.path("properties")
                            .path(metric.section())
                            .path("properties")
                            .get(metric.name())
                    instanceof ObjectNode field) {
                field.put("description", metric.description());
            }
        }
    }
}
