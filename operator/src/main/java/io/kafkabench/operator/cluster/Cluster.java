package io.kafkabench.operator.cluster;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.operator.model.Labels;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** All that a pass asks of Kubernetes, within the benchmark's namespace unless it says otherwise. Any call may throw {@link KubernetesClientException}. */
public interface Cluster {
    /** From the API server itself. */
    <T extends HasMetadata> Optional<T> read(Class<T> type, String name);

    /** This benchmark's Jobs, pods or workers' ConfigMaps, from a cache that may be behind and holds only what {@link CacheTransforms} leaves. */
    <T extends HasMetadata> Collection<T> cached(Class<T> type);

    /** Every benchmark that the operator watches, in any namespace. */
    Stream<StoredBenchmark> benchmarks(boolean fresh);

    List<Event> eventsAbout(String objectName);

    /** False if there is one of that name already. */
    boolean create(HasMetadata object);

    /** Fails with a conflict if the object has a resource version and is no longer at it. So do the next two. */
    void replace(ConfigMap object);

    StoredBenchmark writeStatus(StoredBenchmark benchmark, BenchmarkStatus status);

    StoredBenchmark writeFinalizers(StoredBenchmark benchmark, List<String> finalizers);

    /** Deletes its dependents too. An absent object is no error. */
    void delete(Class<? extends HasMetadata> type, String name);

    /** Deletes this benchmark's objects of one component, but for those of the given runs. */
    void prune(
            Class<? extends HasMetadata> type, String benchmarkUid, Labels.Component component, Set<String> keptRuns);
}
