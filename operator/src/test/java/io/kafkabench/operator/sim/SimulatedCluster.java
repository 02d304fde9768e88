package io.kafkabench.operator.sim;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.Status;
import io.fabric8.kubernetes.api.model.StatusBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.utils.Serialization;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.operator.cluster.CacheTransforms;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.model.WorkerPolicy;
import io.kafkabench.operator.reconcile.ReconcileLoop;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Simulates Kubernetes on a scripted clock: an API server whose writes can fail, caches that can be stale, and a Job
 * controller and kubelet that run {@link FakeWorker}s. The real {@link ReconcileLoop} runs against it.
 */
public final class SimulatedCluster {
    public static final WorkerPolicy POLICY = new WorkerPolicy(
            "localhost/worker:test",
            "IfNotPresent",
            false,
            List.of(),
            List.of(),
            "kafkabench/operator",
            DisruptorRole.fromEnvironment());

    public final FakeKafka kafka = new FakeKafka();
    public final List<FakeWorker> workers = new ArrayList<>();
    public Instant now = Instant.parse("2026-06-01T00:00:00Z");
    public int writes;
    /** Holds the resources that define Kafka, by paths such as kafkas/NAME, and their lists by paths such as pods. */
    public final Map<String, JsonNode> brokers = new HashMap<>();

    public final Set<String> forbiddenResources = new HashSet<>();
    public final Map<String, Map<String, String>> nodeLabels = new HashMap<>();
    /** The namespaces in which the operator has lost its Role. Its cache still holds their benchmarks. */
    public final Set<String> forbiddenNamespaces = new HashSet<>();

    /** Chooses the fault to inject into each write, by the write's number. */
    public IntFunction<InjectedFault> injectedFaults = write -> InjectedFault.None;

    /** Says how many ticks old the cache is. It is called on each read of the cache. */
    public IntSupplier staleness = () -> 0;

    public Predicate<HasMetadata> refuses = object -> false;
    public Status refusal =
            new StatusBuilder().withCode(403).withMessage("exceeded quota").build();

    public boolean operatorRuns = true;

    private final Map<String, HasMetadata> objects = new LinkedHashMap<>();
    private final List<Map<String, HasMetadata>> snapshots = new ArrayList<>();
    private final Set<String> startedJobs = new HashSet<>();
    private int version;

    /** To the API server, a crash just before or after a write is the same as a failed write or a lost response. */
    public enum InjectedFault {
        None,
        Fails,
        ResponseLost
    }

    public void apply(String name, String yaml) {
        apply("default", name, yaml);
    }

    public void apply(String namespace, String name, String yaml) {
        ObjectNode spec = Serialization.unmarshal(
                "kafka: {bootstrapServers: 'kafka.example.com:9092'}\nconsumers: {groups: 0}\nwarmup: 0s\nduration: 4s",
                ObjectNode.class);
        spec.setAll(Serialization.unmarshal("---\n{" + yaml + "}", ObjectNode.class));
        StoredBenchmark stored = get(StoredBenchmark.class, namespace, name).orElseGet(() -> {
            StoredBenchmark fresh = new StoredBenchmark();
            fresh.setMetadata(new ObjectMetaBuilder()
                    .withNamespace(namespace)
                    .withName(name)
                    .withUid("uid-" + ++version)
                    .withGeneration(0L)
                    .build());
            return fresh;
        });
        if (!spec.equals(stored.getSpec())) {
            stored.setSpec(spec);
            stored.getMetadata().setGeneration(stored.getMetadata().getGeneration() + 1);
            put(stored);
        }
    }

    /** A foreground deletion removes the dependents at once, while the finalizer is still held. */
    public void delete(String name, boolean foreground) {
        StoredBenchmark stored = get(StoredBenchmark.class, "default", name).orElseThrow();
        stored.getMetadata().setDeletionTimestamp(now.toString());
        put(stored);
        if (foreground) {
            collect(stored);
        }
    }

    public BenchmarkStatus status(String name) {
        return status("default", name);
    }

    public BenchmarkStatus status(String namespace, String name) {
        return get(StoredBenchmark.class, namespace, name).orElseThrow().parse().status();
    }

    /** Ticks until the benchmark has an outcome for its present spec and has been cleaned up. */
    public BenchmarkStatus finish(String name) {
        until(() -> {
            Benchmark it =
                    get(StoredBenchmark.class, "default", name).orElseThrow().parse();
            return Objects.equals(it.status().observedGeneration(), it.generation())
                    && it.status().phase().isOutcome()
                    && it.status().run().stage() == RunStage.Done;
        });
        return status(name);
    }

    /** Ticks until the condition holds, and returns how long that took. */
    public Duration until(BooleanSupplier condition) {
        Instant from = now;
        for (int tick = 0; !condition.getAsBoolean(); tick++) {
            assertThat(tick)
                    .as(() -> "ticks waited, with "
                            + all(StoredBenchmark.class).stream()
                                    .map(StoredBenchmark::getStatus)
                                    .toList())
                    .isLessThan(5000);
            tick();
        }
        return Duration.between(from, now);
    }

    public void ticks(int count) {
        IntStream.range(0, count).forEach(unused -> tick());
    }

    /** Advances the simulation by one second. */
    public void tick() {
        now = now.plusSeconds(1);
        all(Job.class).stream()
                .filter(job -> startedJobs.add(job.getMetadata().getUid()))
                .forEach(job -> workers.add(new FakeWorker(this, job)));
        List.copyOf(workers).forEach(FakeWorker::tick);
        snapshots.add(0, new LinkedHashMap<>(objects));
        snapshots.subList(Math.min(snapshots.size(), 30), snapshots.size()).clear();
        // Each reconciliation gets a new operator, because the operator must not rely on anything in memory.
        for (StoredBenchmark cached : operatorRuns ? cached(StoredBenchmark.class) : List.<StoredBenchmark>of()) {
            if (forbiddenNamespaces.contains(cached.getMetadata().getNamespace())) {
                continue;
            }
            try {
                new ReconcileLoop(POLICY, Clock.fixed(now, ZoneOffset.UTC))
                        .run(
                                new FakeCluster(this, cached.getMetadata().getNamespace()),
                                CacheTransforms.benchmark(copy(cached)));
            } catch (KubernetesClientException retriedNextTick) {
                // The next tick tries again, as BenchmarkReconciler would.
            }
        }
        all(StoredBenchmark.class).stream()
                .filter(it -> it.isMarkedForDeletion() && it.getFinalizers().isEmpty())
                .forEach(gone -> {
                    remove(gone);
                    collect(gone);
                });
    }

    public <T extends HasMetadata> List<T> all(Class<T> type) {
        return objects.values().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    public List<String> events() {
        return all(Event.class).stream()
                .map(event -> event.getReason() + ": " + event.getMessage())
                .toList();
    }

    public <T extends HasMetadata> Optional<T> get(Class<T> type, String namespace, String name) {
        return Optional.ofNullable(objects.get(type.getSimpleName() + "/" + namespace + "/" + name))
                .map(SimulatedCluster::copy)
                .map(type::cast);
    }

    public <T extends HasMetadata> T put(T object) {
        object.getMetadata().setResourceVersion(Integer.toString(++version));
        object.getMetadata().setUid(requireNonNullElse(object.getMetadata().getUid(), "uid-" + version));
        objects.put(key(object), copy(object));
        return object;
    }

    /** Keeps a Job that has no pod yet from ever getting one. */
    public void withhold(Job job) {
        startedJobs.add(job.getMetadata().getUid());
    }

    public void remove(HasMetadata object) {
        objects.remove(key(object));
    }

    <T extends HasMetadata> List<T> cached(Class<T> type) {
        return snapshots.get(Math.min(snapshots.size() - 1, staleness.getAsInt())).values().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    <T> T write(Supplier<T> change) {
        InjectedFault injectedFault = injectedFaults.apply(writes++);
        T result = injectedFault == InjectedFault.Fails ? null : change.get();
        if (injectedFault != InjectedFault.None) {
            throw new KubernetesClientException("the write went wrong", 500, null);
        }
        return result;
    }

    private void collect(StoredBenchmark owner) {
        objects.values().removeIf(object -> object.hasOwnerReferenceFor(owner));
    }

    private static String key(HasMetadata object) {
        return object.getClass().getSimpleName() + "/" + object.getMetadata().getNamespace() + "/"
                + object.getMetadata().getName();
    }

    @SuppressWarnings("unchecked")
    private static <T extends HasMetadata> T copy(T object) {
        if (object instanceof StoredBenchmark benchmark) {
            StoredBenchmark copy = new StoredBenchmark();
            copy.setMetadata(benchmark.getMetadata().edit().build());
            copy.setSpec(benchmark.getSpec());
            copy.setStatus(
                    benchmark.getStatus() == null ? null : benchmark.getStatus().deepCopy());
            return (T) copy;
        }
        // Only ConfigMaps are changed in place.
        return object instanceof ConfigMap map ? (T) map.edit().build() : object;
    }
}
