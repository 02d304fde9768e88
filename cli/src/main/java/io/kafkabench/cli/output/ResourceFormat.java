package io.kafkabench.cli.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;

/** Renders a benchmark as JSON or YAML, as kubectl prints it. */
public final class ResourceFormat {
    private static final ObjectMapper YAML = YAMLMapper.builder()
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER, YAMLGenerator.Feature.SPLIT_LINES)
            .enable(
                    YAMLGenerator.Feature.MINIMIZE_QUOTES,
                    YAMLGenerator.Feature.ALWAYS_QUOTE_NUMBERS_AS_STRINGS,
                    YAMLGenerator.Feature.INDENT_ARRAYS_WITH_INDICATOR)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();

    private ResourceFormat() {}

    public static ObjectNode resource(String name, JsonNode spec) {
        ObjectNode resource = JsonNodeFactory.instance
                .objectNode()
                .put("apiVersion", KafkaBenchmark.API_VERSION)
                .put("kind", KafkaBenchmark.KIND);
        resource.putObject("metadata").put("name", name);
        return resource.set("spec", spec);
    }

    public static JsonNode resource(RunResult run) {
        return resource(run.name(), run.spec()).set("status", Documents.JSON.valueToTree(run.status()));
    }

    public static String json(Object document) {
        return Documents.JSON.valueToTree(document).toPrettyString() + "\n";
    }

    public static String yaml(JsonNode document) {
        try {
            return YAML.writeValueAsString(document);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }
}
