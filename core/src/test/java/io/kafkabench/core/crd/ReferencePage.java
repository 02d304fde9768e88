package io.kafkabench.core.crd;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes the reference page from the types and the CRD's descriptions and bounds. A repeated type is listed once. */
final class ReferencePage {
    private static final String OPENING = """
            <!-- Generated from the api module and the metric catalog. To update: ./regenerate -->
            # KafkaBenchmark reference

            API version `kafkabench.io/v1alpha1`, namespaced, short name `kbench`. `kubectl explain kbench.spec` shows the same text.
            Only the connection is required. Every field takes effect or is refused.

            | Value | Written as |
            | --- | --- |
            | duration | `250us`, `500ms`, `30s`, `1m30s`, `2h`, `7d` |
            | size | `512`, `1KiB`, `1Ki`, `10MB`. MB is 1,000,000 bytes and MiB 1,048,576 |
            | rate | records per second (`60000`, `0.5`), bytes per second (`120MB/s`, `100MiB/s`), or `Unlimited` |
            | threshold | a numeric path under `status.results`, one of `<` `<=` `==` `>=` `>`, and a value: `50`, `1s`, `25MiB`, `99.9%`, `baseline + 20%` |
            """;

    private final StringBuilder page = new StringBuilder(OPENING);
    private final Map<Class<?>, String> listed = new HashMap<>();

    private ReferencePage() {}

    static String of(JsonNode schema) {
        ReferencePage reference = new ReferencePage();
        Stream.of(Map.entry("spec", BenchmarkSpec.class), Map.entry("status", BenchmarkStatus.class))
                .forEach(part -> {
                    reference
                            .page
                            .append("\n## ")
                            .append(part.getKey())
                            .append("\n\n| Field | Type | Meaning |\n| --- | --- | --- |\n");
                    reference.rows("", part.getValue(), schema.at("/properties/" + part.getKey()));
                });
        return reference.page + metrics();
    }

    private void rows(String prefix, Class<?> type, JsonNode schema) {
        Map<String, Class<?>> fields = new LinkedHashMap<>();
        for (RecordComponent component : type.getRecordComponents()) {
            fields.put(
                    component.getName(),
                    component.getGenericType() instanceof ParameterizedType list && component.getType() == List.class
                            ? (Class<?>) list.getActualTypeArguments()[0]
                            : component.getType());
        }
        fields.keySet().removeIf(name -> !schema.get("properties").has(name));
        schema.get("properties").fieldNames().forEachRemaining(name -> fields.putIfAbsent(name, Double.class));
        for (String name : fields.keySet()) {
            JsonNode field = schema.at("/properties/" + name);
            String path = prefix + name + (field.has("items") ? "[]" : "");
            Class<?> inner = fields.get(name);
            String before = inner.isRecord() ? listed.putIfAbsent(inner, path) : null;
            boolean required = schema.path("required")
                    .valueStream()
                    .anyMatch(each -> each.asText().equals(name));
            page.append("| `%s` | %s | %s%s%s |\n"
                    .formatted(
                            path,
                            kind(field),
                            required ? "Required. " : "",
                            field.path("description").asText().replace("<", "&lt;"),
                            before == null ? "" : " Fields as in `" + before + "`."));
            if (inner.isRecord() && before == null) {
                rows(path + ".", inner, field.has("items") ? field.get("items") : field);
            }
        }
    }

    private static String kind(JsonNode field) {
        if (field.has("enum")) {
            return field.get("enum").valueStream().map(JsonNode::asText).collect(joining(", "));
        }
        if (field.has("maximum")) {
            return Decimals.exact(field.get("minimum").asDouble())
                    + (field.get("maximum").asDouble() >= Bounds.COUNT
                            ? " or more"
                            : " to " + Decimals.exact(field.get("maximum").asDouble()));
        }
        if (field.has("maxItems")) {
            return "list, up to " + field.get("maxItems");
        }
        if (field.has("x-kubernetes-int-or-string")) {
            return "size";
        }
        if (field.at("/x-kubernetes-validations/0/message").asText().contains(Durations.FORM)) {
            return "duration";
        }
        return field.has("additionalProperties") ? "map" : field.path("type").asText("number or text");
    }

    private static String metrics() {
        return """

        ## Metrics

        Thresholds, CSV reports and comparisons name a metric by its path under `status.results`. This table says how the
        values of repeated steps are merged, and under which name the operator exports the metric to Prometheus.

        | Metric | Over repeats | In Prometheus |
        | --- | --- | --- |
        """
                + MetricCatalog.ALL.stream()
                        .filter(metric -> metric.merge() != Metric.Merge.Histogram
                                || metric.name().equals("p99Ms"))
                        .map(metric -> "| `%s` | %s | %s |\n"
                                .formatted(
                                        metric.merge() == Metric.Merge.Histogram
                                                ? metric.section() + ".*"
                                                : metric.path(),
                                        switch (metric.merge()) {
                                            case Share, BytesPer, RecordsPer -> "Weighted mean";
                                            default -> metric.merge();
                                        },
                                        metric.prometheusName() == null
                                                ? ""
                                                : "`kafkabench_" + metric.prometheusName() + "`"))
                        .collect(joining());
    }
}
