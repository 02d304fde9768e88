package io.kafkabench.operator.reconcile;

import static java.util.Objects.requireNonNull;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.core.cluster.BrokerResources;
import io.kafkabench.core.experiment.History;
import io.kafkabench.core.plan.DisruptionSupport;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.core.run.Platform;
import io.kafkabench.core.run.Transition;
import io.kafkabench.core.schedule.RunQueue;
import io.kafkabench.operator.cluster.Cluster;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.model.Labels;
import io.kafkabench.operator.model.RunObjects;
import io.kafkabench.operator.model.WorkerPolicy;
import io.kafkabench.operator.observe.RunObserver;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.kubernetes.Rollouts;
import io.kafkabench.protocol.kubernetes.RunNames;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Gives the state machine what it needs from the cluster, and stores its results, during one reconciliation. */
final class ClusterPlatform implements Platform, AutoCloseable {

    private final Cluster cluster;
    private final Benchmark benchmark;
    private final WorkerPolicy policy;
    private final @Nullable RunObserver observer;
    private final ReentrantLock queueLock;
    private @Nullable FinalReports finalReports;

    ClusterPlatform(
            Cluster cluster,
            Benchmark benchmark,
            WorkerPolicy policy,
            ReentrantLock queueLock,
            @Nullable RunObserver observer) {
        this.observer = observer;
        this.cluster = cluster;
        this.benchmark = benchmark;
        this.policy = policy;
        this.queueLock = queueLock;
    }

    @Override
    public void check(BenchmarkSpec spec) {
        policy.check(spec, benchmark.namespace());
        DisruptionSupport.checkKubernetes(RunPlanner.preview(benchmark.spec()), policy.disruptorRole());
    }

    @Override
    public Duration startDelay() {
        return Duration.ofMillis(1500);
    }

    /**
     * Returns what this run must wait for. The cache is enough to keep it waiting. Before it may start, the API server
     * is read under a lock that is held until the new status is written, so that two runs cannot start together.
     */
    @Override
    @SuppressWarnings("LockNotBeforeTry")
    public Optional<RunQueue.Blocker> blockingRun(RunQueue queued) {
        return blockingRun(queued, false).or(() -> {
            queueLock.lock();
            return blockingRun(queued, true);
        });
    }

    private Optional<RunQueue.Blocker> blockingRun(RunQueue queued, boolean fresh) {
        return queued.blocker(cluster.benchmarks(fresh)
                .filter(other -> !other.getMetadata().getUid().equals(benchmark.uid()))
                .flatMap(other -> other
                        .run()
                        .map(run -> new RunQueue.QueuedRun(
                                other.getMetadata().getNamespace(),
                                other.getMetadata().getName(),
                                run))
                        .stream())
                // The cache keeps a run for ever once the operator has lost its Role in that run's namespace.
                .filter(other -> fresh
                        || other.namespace().equals(benchmark.namespace())
                        || !queued.blocks(other)
                        || cluster.canRead(other.namespace())));
    }

    @Override
    public Optional<Rollouts.Api> kubernetes() {
        return Optional.of(path -> {
            try {
                return cluster.get(path);
            } catch (KubernetesClientException e) {
                throw e.getCode() == HttpURLConnection.HTTP_FORBIDDEN ? new BrokerResources.ForbiddenException() : e;
            }
        });
    }

    @Override
    public List<String> zones(int workers) {
        return requireNonNull(observer).zones();
    }

    @Override
    public Optional<byte[]> finalReport(String runId, int worker) {
        if (finalReports == null) {
            finalReports = new FinalReports(
                    cluster,
                    names(runId),
                    requireNonNull(benchmark.status().run()).workers());
        }
        return finalReports.of(worker);
    }

    /** Stores or replaces the transition's results. Returns it with a warning if the API server refuses one. */
    Transition store(Transition transition) {
        Transition stored = transition;
        StepResult step = transition.stepResult();
        if (step != null) {
            stored = save(step.runId(), names(step.runId()).step(step.plan().index()), step)
                    .map(stored::withResultNotStored)
                    .orElse(stored);
        }
        RunResult run = stored.runResult();
        if (run != null) {
            String runId = requireNonNull(run.status().run()).id();
            stored = save(runId, resultName(runId), run)
                    .map(stored::withResultNotStored)
                    .orElse(stored);
        }
        return stored;
    }

    private Optional<String> save(String runId, String name, Object document) {
        ConfigMap result = RunObjects.result(new Labels(benchmark, runId), name, document);
        try {
            if (!RefusedException.create(cluster, result)) {
                cluster.replace(result);
            }
            return Optional.empty();
        } catch (RefusedException e) {
            return Optional.of(e.getMessage());
        }
    }

    @Override
    public String resultName(String runId) {
        return names(runId).result();
    }

    @Override
    public Optional<StepResult> stepResult(String runId, int step) {
        return result(names(runId).step(step), StepResult.class);
    }

    @Override
    public List<RunResult> baseline(@Nullable String other, List<String> own) {
        return (other == null ? own.stream().map(this::resultName) : latestPassed(other).stream())
                .flatMap(name -> result(name, RunResult.class).stream())
                .toList();
    }

    private Optional<String> latestPassed(String other) {
        try {
            return cluster
                    .read(StoredBenchmark.class, other)
                    .map(found -> found.parse().status().history())
                    .orElse(List.of())
                    .stream()
                    .filter(History::canBeBaseline)
                    .findFirst()
                    .map(HistoryEntry::resultConfigMap);
        } catch (BadDocumentException e) {
            return Optional.empty();
        }
    }

    private <T extends Record> Optional<T> result(String name, Class<T> type) {
        try {
            return cluster.read(ConfigMap.class, name)
                    .map(map -> map.getBinaryData().get(ConfigMapKeys.RESULT))
                    .map(Base64.getDecoder()::decode)
                    .map(bytes -> Documents.unpack(bytes, type));
        } catch (BadDocumentException e) {
            return Optional.empty();
        }
    }

    private RunNames names(String runId) {
        return new RunNames(benchmark.name(), runId);
    }

    @Override
    public void close() {
        while (queueLock.isHeldByCurrentThread()) {
            queueLock.unlock();
        }
    }
}
