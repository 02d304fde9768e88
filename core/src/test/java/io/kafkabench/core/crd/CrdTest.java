package io.kafkabench.core.crd;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks that the shipped CRD and the reference page match the types. {@code -Dregenerate} rewrites them. */
class CrdTest {
    private static final Path ROOT = Path.of("..");

    private final ObjectNode crd = ShippedCrd.from(Path.of("../api/target/crd/kafkabenchmarks.kafkabench.io-v1.yml"));
    private final JsonNode schema = crd.at("/spec/versions/0/schema/openAPIV3Schema");

    @ParameterizedTest
    @ValueSource(strings = {"crds/kafkabenchmarks.yaml", "helm/kafkabench/crds/kafkabenchmarks.yaml"})
    void theShippedCrdIsCurrent(String file) throws IOException {
        requireCurrent(file, ShippedCrd.yaml(crd));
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
