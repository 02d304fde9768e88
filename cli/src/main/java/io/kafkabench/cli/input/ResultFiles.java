package io.kafkabench.cli.input;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.RunResultCombinationBuilder;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.protocol.text.CredentialDetector;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a saved result: a {@code --result} file, a result ConfigMap's gzipped content, or a resource with status. */
public final class ResultFiles {
    private static final int MAX_BYTES = 256 << 20;

    private ResultFiles() {}

    public static RunResult read(String file) {
        byte[] bytes = InputFiles.bytes(file, MAX_BYTES);
        try {
            if (bytes.length > 1 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b) {
                return Documents.unpack(bytes, RunResult.class);
            }
            String text = InputFiles.decode(file, bytes);
            if (!Pattern.compile("[\"']?kind[\"']?\\s*:\\s*[\"']?" + KafkaBenchmark.KIND)
                    .matcher(text)
                    .find()) {
                return Documents.read(text, RunResult.class);
            }
            return fromResource(
                    YamlDocument.parse(InputFiles.name(file), text).get(0).root());
        } catch (BadDocumentException e) {
            throw new BadInputException(InputFiles.name(file)
                    + ": not a result of 'kafkabench run --result' or 'kafkabench report -o json': " + e.getMessage());
        }
    }

    /**
     * Reads a baseline. It refuses the status of a sweep or of repeats, which lacks the steps' results, because
     * thresholds on it would be skipped or wrong.
     */
    public static RunResult baseline(String file) {
        RunResult run = read(file);
        boolean wholeRun = run.stepCount() > 0
                || run.status().capacity() != null
                || (run.status().results() != null && run.status().steps() == null);
        if (run.status().phase() != Phase.Passed) {
            throw new BadInputException("--baseline " + InputFiles.name(file) + ": that run ended "
                    + run.status().phase() + ". Only a run that passed can be a baseline");
        } else if (Stream.ofNullable(run.status().warnings())
                .flatMap(List::stream)
                .anyMatch(warning -> warning.is(Reason.ClusterChanged))) {
            throw new BadInputException("--baseline " + InputFiles.name(file)
                    + ": a broker was restarted or changed during that run. Use one that was undisturbed");
        } else if (!wholeRun) {
            throw new BadInputException(
                    "--baseline " + InputFiles.name(file)
                            + ": has no step results to compare with. Use the file of 'kafkabench run --result' or 'kafkabench report -o json'");
        }
        return run;
    }

    /** Builds a result from a resource's status, which has the key metrics but no data for charts. */
    public static RunResult fromResource(JsonNode resource) {
        BenchmarkStatus status = resource.path("status").isObject()
                ? Documents.convert(resource.get("status"), BenchmarkStatus.class)
                : BenchmarkStatus.NONE;
        if (status.phase() == null || !status.phase().isOutcome()) {
            throw new BadDocumentException("its status has no outcome yet");
        }
        Ending verdict = new Ending(status.phase(), String.valueOf(status.reason()), String.valueOf(status.message()));
        List<RunResult.Combination> whole = List.of(RunResultCombinationBuilder.builder()
                .name("")
                .parameters(Map.of())
                .verdict(verdict)
                .results(status.results())
                .thresholds(requireNonNullElse(status.thresholds(), List.of()))
                .capacity(status.capacity())
                .spread(requireNonNullElse(status.spread(), List.of()))
                .steps(List.of())
                .bottleneck(status.bottleneck())
                .workloads(status.workloads())
                .build());
        return new RunResult(
                Documents.FORMAT,
                resource.at("/metadata/name").asText(),
                Release.VERSION,
                CredentialDetector.redact(SpecIdentity.withoutEnv(resource.path("spec"))),
                status,
                whole,
                0,
                List.of());
    }
}
