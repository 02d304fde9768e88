package io.kafkabench.core.crd;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.kafkabench.core.Specs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks that the shipped CRD and the reference page match the types. {@code -Dregenerate} rewrites them. */
class CrdTest {
    private static final Path ROOT = Path.of("..");

    private final ObjectNode crd = ShippedCrd.from(Path.of("../api/target/crd/kafkabenchmarks.kafkabench.io-v1.yml"));
    private final JsonNode schema = crd.at("/spec/versions/0/schema/openAPIV3Schema");

    @ParameterizedTest
    @ValueSource(strings = {"crds/kafkabenchmarks.yaml", "helm/kafkabench/files/kafkabenchmarks.yaml"})
    void theShippedCrdIsCurrent(String file) throws IOException {
        requireCurrent(file, ShippedCrd.yaml(crd));
    }

    /** A client-side {@code kubectl apply} copies it into an annotation, which holds 256 KiB. */
    @Test
    void theCrdFitsAnAnnotation() {
        assertThat(crd.toString().length()).isLessThan(250 * 1024);
    }

    @Test
    void theJsonSchemaIsCurrent() throws IOException {
        requireCurrent(
                "schema/kafkabenchmark.schema.json", EditorSchema.of(schema).toPrettyString() + "\n");
    }

    private List<String> errors(JsonNode resource) {
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(EditorSchema.of(schema))
                .validate(resource)
                .stream()
                .map(Object::toString)
                .toList();
    }

    @Test
    void everyExampleMeetsTheJsonSchema() throws IOException {
        List<JsonNode> benchmarks = new ArrayList<>();
        try (Stream<Path> files = Files.walk(ROOT.resolve("examples"))) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".yaml")).toList()) {
                benchmarks.addAll(new YAMLMapper()
                        .readerFor(JsonNode.class)
                        .<JsonNode>readValues(file.toFile())
                        .readAll());
            }
        }
        assertThat(benchmarks)
                .filteredOn(each -> each.path("kind").asText().equals("KafkaBenchmark"))
                .hasSizeGreaterThan(30)
                .allSatisfy(each -> assertThat(errors(each))
                        .as(each.at("/metadata/name").asText())
                        .isEmpty());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "producer: {} | producer",
                "duration: 5 minutes | duration",
                "engine: Fast | engine",
                "topic: {partitions: 0} | partitions",
                "records: {size: [1]} | size"
            })
    void theJsonSchemaNamesAWrongField(String spec, String field) {
        ObjectNode resource = JsonNodeFactory.instance
                .objectNode()
                .put("apiVersion", "kafkabench.io/v1alpha1")
                .put("kind", "KafkaBenchmark")
                .set("spec", Specs.json(spec));
        assertThat(errors(resource)).isNotEmpty().allMatch(error -> error.contains(field));
    }

    @Test
    void theReferencePageIsCurrent() throws IOException {
        requireCurrent("docs/reference.md", ReferencePage.of(schema));
    }

    @Test
    void everyFieldIsDescribed() {
        assertThat(ShippedCrd.fields(schema))
                .hasSizeGreaterThan(200)
                .allSatisfy((path, field) ->
                        assertThat(field.path("description").asText()).as(path).isNotBlank());
    }

    @Test
    void everyFieldOfOursInTheSpecIsBounded() {
        ShippedCrd.fields(schema).forEach((path, field) -> {
            boolean open = switch (field.path("type").asText()) {
                case "string" -> !field.has("maxLength") && !field.has("enum");
                case "integer" -> !field.has("minimum") || !field.has("maximum");
                case "array" -> !field.has("maxItems");
                case "object" -> !field.has("properties") && !field.has("maxProperties");
                default -> false;
            };
            assertThat(open && path.startsWith("spec.") && !ShippedCrd.isPodField(path))
                    .as(path + " is unbounded")
                    .isFalse();
        });
    }

    private static void requireCurrent(String file, String generated) throws IOException {
        Path path = ROOT.resolve(file);
        if (System.getProperty("regenerate") != null) {
            Files.writeString(path, generated);
        }
        assertThat(Files.readString(path).equals(generated))
                .as(file + " is stale: run ./regenerate")
                .isTrue();
    }
}
