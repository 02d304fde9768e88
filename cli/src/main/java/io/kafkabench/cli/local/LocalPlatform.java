package io.kafkabench.cli.local;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.core.run.Platform;
import io.kafkabench.core.run.Transition;
import io.kafkabench.core.schedule.RunQueue;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.kubernetes.Rollouts;
import io.kafkabench.worker.control.FileControlStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The state machine's platform for a local run. It has one benchmark and no queue, and keeps results in memory. */
final class LocalPlatform implements Platform {
    private final Path folder;
    private final List<String> zones;
    private final List<RunResult> baseline;
    private final Map<Integer, StepResult> steps = new TreeMap<>();
    private List<RunResult.Combination> combinations = List.of();

    LocalPlatform(Path folder, List<RunResult> baseline, List<String> zones) {
        this.zones = zones;
        this.folder = folder;
        this.baseline = baseline;
    }

    RunResult result(String name, JsonNode spec, BenchmarkStatus status) {
        return new RunResult(
                Documents.FORMAT,
                name,
                Release.VERSION,
                SpecIdentity.withoutEnv(spec),
                status,
                combinations,
                steps.size(),
                List.copyOf(steps.values()));
    }

    @Override
    public void check(BenchmarkSpec spec) {
        // Pod settings do not apply to a local run, and RunCommand has refused what needs a cluster.
    }

    @Override
    public Duration startDelay() {
        return Duration.ofMillis(500);
    }

    @Override
    public Optional<RunQueue.Blocker> blockingRun(RunQueue queue) {
        return Optional.empty();
    }

    @Override
    public Optional<byte[]> finalReport(String runId, int worker) {
        return new FileControlStore(folder, worker).read(ConfigMapKeys.FINAL_REPORT);
    }

    void store(Transition transition) {
        Optional.ofNullable(transition.stepResult())
                .ifPresent(step -> steps.put(step.plan().index(), step));
        Optional.ofNullable(transition.runResult()).ifPresent(run -> combinations = run.combinations());
    }

    @Override
    public @Nullable String resultName(String runId) {
        return null;
    }

    @Override
    public Optional<StepResult> stepResult(String runId, int step) {
        return Optional.ofNullable(steps.get(step));
    }

    @Override
    public List<RunResult> baseline(@Nullable String benchmark, List<String> own) {
        return baseline;
    }

    @Override
    public Optional<Rollouts.Api> kubernetes() {
        return Optional.empty();
    }

    @Override
    public List<String> zones(int workers) {
        return IntStream.range(0, workers)
                .mapToObj(worker -> zones.isEmpty() ? "" : zones.get(worker % zones.size()))
                .toList();
    }
}
