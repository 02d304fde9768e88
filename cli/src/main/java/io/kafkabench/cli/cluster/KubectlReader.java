package io.kafkabench.cli.cluster;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.Programs;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads through kubectl, so that every kubeconfig that works with kubectl works here too. */
record KubectlReader(Programs programs, List<String> options) implements ApiReader {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    @Override
    public Optional<JsonNode> get(String path) {
        Programs.Output output = kubectl("get", "--request-timeout=20s", "--raw", path);
        if (output.code() == 0) {
            return Optional.of(json(output));
        }
        if (output.err().contains("Error from server (NotFound)")) {
            return Optional.empty();
        }
        throw output.err().contains("(Forbidden)")
                ? RequestFailedException.forbidden(output.complaint())
                : new RequestFailedException("Cannot reach the API server. kubectl says: " + output.complaint());
    }

    @Override
    public String defaultNamespace() {
        Programs.Output output = kubectl("config", "view", "--minify", "--output=json");
        if (output.code() != 0) {
            throw new BadInputException(
                    "There is no such file, and the kubeconfig gives no cluster to look in. Check --kubeconfig and --context. kubectl says: "
                            + output.complaint());
        }
        return json(output).at("/contexts/0/context/namespace").asText("default");
    }

    private Programs.Output kubectl(String... arguments) {
        return programs.run(
                Stream.of(List.of("kubectl"), options, List.of(arguments))
                        .flatMap(List::stream)
                        .toList(),
                TIMEOUT);
    }

    private static JsonNode json(Programs.Output output) {
        try {
            return Documents.JSON.readTree(output.out());
        } catch (JsonProcessingException e) {
            throw new RequestFailedException("kubectl did not print JSON: " + e.getOriginalMessage());
        }
    }

    @Override
    public void close() {}
}
