package io.kafkabench.core.crd;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the CRD's schema into a JSON Schema, for editors and offline validators. */
final class EditorSchema {
    private static final Pattern MATCHES = Pattern.compile("self\\.matches\\('(.*)'\\)");

    private EditorSchema() {}

    static ObjectNode of(JsonNode crdSchema) {
        ObjectNode root = JsonNodeFactory.instance
                .objectNode()
                .put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("title", "KafkaBenchmark")
                .put("description", crdSchema.get("description").asText())
                .put("type", "object")
                .put("additionalProperties", false);
        root.putArray("required").add("apiVersion").add("kind").add("spec");
        ObjectNode fields = root.putObject("properties");
        fields.putObject("apiVersion").put("const", "kafkabench.io/v1alpha1");
        fields.putObject("kind").put("const", "KafkaBenchmark");
        fields.putObject("metadata").put("type", "object");
        fields.set("spec", convert(crdSchema.at("/properties/spec").deepCopy()));
        fields.putObject("status").put("type", "object");
        return root;
    }

    /** Kubernetes refuses unknown fields without being told to, and has keywords of its own. */
    private static JsonNode convert(JsonNode schema) {
        if (schema instanceof ObjectNode field) {
            field.path("properties").forEach(EditorSchema::convert);
            convert(field.path("items"));
            convert(field.path("additionalProperties"));
            if (field.has("properties")) {
                field.put("additionalProperties", false);
            }
            if (field.has("x-kubernetes-int-or-string")) {
                field.<ObjectNode>without("anyOf")
                        .putArray("type")
                        .add("integer")
                        .add("string");
            }
            field.path("x-kubernetes-validations")
                    .valueStream()
                    .map(rule -> MATCHES.matcher(rule.get("rule").asText()))
                    .filter(Matcher::matches)
                    .forEach(rule -> field.put("pattern", rule.group(1)));
            field.properties().removeIf(keyword -> keyword.getKey().matches("x-kubernetes-.*|nullable"));
        }
        return schema;
    }
}
