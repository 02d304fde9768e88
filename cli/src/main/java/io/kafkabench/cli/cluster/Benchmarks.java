package io.kafkabench.cli.cluster;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.Syntax;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.units.Durations;
import io.kafkabench.cli.input.ResultFiles;
import io.kafkabench.cli.output.RunHistory;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.kubernetes.RunNames;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the benchmarks of one namespace. It needs only the permissions of the viewer role. */
public final class Benchmarks implements AutoCloseable {

    private static final Duration POLL = Duration.ofSeconds(1);
    private static final Duration OUTAGE_TIMEOUT = Duration.ofMinutes(10);
    private static final Duration OPERATOR_TIMEOUT = Duration.ofSeconds(20);

    private final ApiReader api;
    private final String namespace;

    Benchmarks(ApiReader api, String namespace) {
        this.api = api;
        this.namespace = namespace;
    }

    /** Returns the resource once its current spec has an outcome. It polls, so there is no watch to reconnect. */
    public JsonNode follow(String name, Consumer<BenchmarkStatus> progress, Consumer<String> notes) {
        JsonNode resource = explained(() -> require(name));
        long operatorLate = Waiter.in(OPERATOR_TIMEOUT);
        long giveUp = Waiter.in(OUTAGE_TIMEOUT);
        List<String> followed = identity(resource);
        boolean lost = false;
        while (true) {
            if (!identity(resource).equals(followed)) {
                throw new CannotRunException(
                        "The spec of " + name
                                + " changed before it had an outcome, so the next verdict belongs to another run. Watch again to follow that run");
            }
            BenchmarkStatus status = status(resource);
            boolean current = Objects.equals(
                    status.observedGeneration(),
                    resource.at("/metadata/generation").asLong());
            if (current && status.phase() != null && status.phase().isOutcome()) {
                return resource;
            } else if (current && !lost) {
                progress.accept(status);
            } else if (!current && System.nanoTime() - operatorLate > 0) {
                notes.accept("No operator has seen this spec yet. Check that one is running and watches " + namespace);
                operatorLate = Waiter.in(OUTAGE_TIMEOUT);
            }
            Waiter.UNSTOPPABLE.pause(POLL);
            try {
                resource = find(name)
                        .orElseThrow(() ->
                                new CannotRunException("Benchmark " + name + " was deleted before it had an outcome"));
                giveUp = Waiter.in(OUTAGE_TIMEOUT);
                lost = false;
            } catch (ApiReader.RequestFailedException e) {
                if (System.nanoTime() - giveUp > 0) {
                    throw new CannotRunException(String.valueOf(e.getMessage()));
                }
                if (!lost) {
                    notes.accept("Lost the API server, and will keep trying for " + Durations.format(OUTAGE_TIMEOUT));
                }
                lost = true;
            }
        }
    }

    private static List<String> identity(JsonNode resource) {
        return List.of(resource.at("/metadata/uid").asText(), SpecIdentity.runHash(resource.path("spec")));
    }

    /** Returns the result of a run, given by its number or ID. A null {@code run} means the latest finished run. */
    public RunResult result(String name, @Nullable String run) {
        return explained(() -> result(require(name), run));
    }

    private RunResult result(JsonNode resource, @Nullable String run) {
        String name = resource.at("/metadata/name").asText();
        BenchmarkStatus status = status(resource);
        List<HistoryEntry> history = requireNonNullElse(status.history(), List.of());
        if (history.isEmpty()) {
            throw new CannotRunException(
                    name + " has no finished run yet. Wait for one with 'kafkabench watch " + name + "'");
        }
        HistoryEntry entry = history.stream()
                .filter(each -> run == null || run.equals(each.id()) || run.equals(Integer.toString(each.number())))
                .findFirst()
                .orElseThrow(() -> new BadInputException("--run " + run + ": " + name + " has runs "
                        + history.stream()
                                .map(each -> each.number() + " (" + each.id() + ", " + each.phase() + ")")
                                .collect(joining(", "))));
        boolean shown = status.run() != null && status.run().id().equals(entry.id()) && status.phase() == entry.phase();
        RunNames names = new RunNames(name, entry.id());
        Optional<RunResult> kept = read(names.result(), RunResult.class);
        if (kept.isEmpty() && !shown) {
            throw new CannotRunException("Run " + entry.number() + " of " + name + " ended as " + entry.phase() + " ("
                    + entry.reason() + ") and has no stored result");
        }
        // Prefer the live status, because it includes the clean-up, which happens after the result is stored.
        return kept.map(found -> found.with(
                        shown ? status : found.status(),
                        IntStream.range(0, found.stepCount())
                                .mapToObj(step -> read(names.step(step), StepResult.class))
                                .flatMap(Optional::stream)
                                .toList()))
                .orElseGet(() -> ResultFiles.fromResource(resource));
    }

    private <T extends Record> Optional<T> read(String configMap, Class<T> type) {
        return api.get("/api/v1/namespaces/" + namespace + "/configmaps/" + configMap)
                .map(found ->
                        found.path("binaryData").path(ConfigMapKeys.RESULT).textValue())
                .map(packed -> Documents.unpack(Base64.getDecoder().decode(packed), type));
    }

    private JsonNode require(String name) {
        return find(name)
                .orElseThrow(() -> new BadInputException("There is no KafkaBenchmark " + name + " in namespace "
                        + namespace + ". See 'kubectl get kafkabenchmarks -A'"));
    }

    private Optional<JsonNode> find(String name) {
        return name.matches(Syntax.OBJECT_NAME)
                ? api.get(
                        "/apis/" + KafkaBenchmark.API_VERSION + "/namespaces/" + namespace + "/kafkabenchmarks/" + name)
                : Optional.empty();
    }

    private static BenchmarkStatus status(JsonNode resource) {
        return resource.has("status")
                ? Documents.convert(resource.get("status"), BenchmarkStatus.class)
                : BenchmarkStatus.NONE;
    }

    private <T> T explained(Supplier<T> request) {
        try {
            return request.get();
        } catch (ApiReader.RequestFailedException e) {
            throw new CannotRunException(String.valueOf(e.getMessage()));
        } catch (BadDocumentException e) {
            throw new CannotRunException("The stored result cannot be read: " + e.getMessage());
        }
    }

    RunHistory history(String name) {
        return explained(() -> RunHistory.of(
                name,
                status(require(name)),
                entry -> read(new RunNames(name, entry.id()).result(), RunResult.class)
                        .map(RunResult::spec)));
    }

    @Override
    public void close() {
        api.close();
    }
}
