package io.kafkabench.operator;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.exchange.Documents;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.stream.Stream;

/** Compares the cluster's CRD with the operator's own. The API server silently drops the fields that its CRD lacks, and a run's state is in those. */
final class InstalledCrd {
    /** Every account may read this, while reading the CRD itself would need a ClusterRole. */
    private static final String SCHEMAS = "/openapi/v3/apis/" + KafkaBenchmark.GROUP + "/v1alpha1";

    private InstalledCrd() {}

    /** Returns why the operator must not run, or empty if it may. */
    static Optional<String> problem(KubernetesClient client) {
        String served = client.raw(SCHEMAS);
        return served == null
                ? Optional.of("The CRD is not installed")
                : firstMissing(Documents.parse(served).at("/components/schemas/io.kafkabench.v1alpha1.KafkaBenchmark"))
                        .map(field -> "The cluster's CRD is older than this operator, and lacks " + field);
    }

    static Optional<String> firstMissing(JsonNode served) {
        JsonNode own = own();
        return Stream.of("spec", "status")
                .flatMap(part -> missing(
                        part,
                        own.path("properties").path(part),
                        served.path("properties").path(part)))
                .findFirst();
    }

    static JsonNode own() {
        try (InputStream crd = requireNonNull(InstalledCrd.class.getResourceAsStream("/kafkabenchmarks.yaml"))) {
            return new YAMLMapper().readTree(crd).at("/spec/versions/0/schema/openAPIV3Schema");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Stream<String> missing(String path, JsonNode own, JsonNode served) {
        if (served.isMissingNode()) {
            return Stream.of(path);
        } else if (own.has("items")) {
            return missing(path, own.path("items"), served.path("items"));
        }
        return Stream.concat(
                own.path("enum")
                        .valueStream()
                        .filter(value -> served.has("enum")
                                && served.path("enum").valueStream().noneMatch(value::equals))
                        .map(value -> path + ": " + value.asText()),
                own.path("properties")
                        .propertyStream()
                        .flatMap(field -> missing(
                                path + "." + field.getKey(),
                                field.getValue(),
                                served.path("properties").path(field.getKey()))));
    }
}
