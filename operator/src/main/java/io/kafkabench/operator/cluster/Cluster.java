package io.kafkabench.operator.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.operator.model.Labels;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Declares every Kubernetes call that a reconciliation makes. Calls apply to the benchmark's namespace unless they say
 * otherwise, and any may throw {@code KubernetesClientException}.
 */
public interface Cluster {
    /** Reads the object from the API server, not from a cache. */
    <T extends HasMetadata> Optional<T> read(Class<T> type, String name);

    /** Returns this benchmark's cached Jobs, pods or report ConfigMaps. They may be stale, and lack some fields. */
    <T extends HasMetadata> Collection<T> cached(Class<T> type);

    /** Reads a run's report ConfigMaps from the API server, a page at a time as the stream is consumed. */
    Stream<ConfigMap> reportConfigMaps(String runId);

    /** Returns the benchmarks of all watched namespaces, from the API server if {@code fresh} and else the cache. */
    Stream<StoredBenchmark> benchmarks(boolean fresh);

    /** Reads any path of the API server. It is empty if there is no such object or kind. */
    Optional<JsonNode> get(String path);

    /** Reads a node's labels. They are empty if the operator may not read nodes. */
    Map<String, String> nodeLabels(String name);

    /** Returns false if the operator has lost its Role in another namespace. */
    boolean canRead(String otherNamespace);

    List<Event> eventsAbout(String objectName);

    /** Returns false if an object of that name exists already. */
    boolean create(HasMetadata object);

    /** Fails with a conflict if the object has a resource version that is out of date, as do the next two methods. */
    void replace(ConfigMap object);

    StoredBenchmark writeStatus(StoredBenchmark benchmark, BenchmarkStatus status);

    StoredBenchmark writeFinalizers(StoredBenchmark benchmark, List<String> finalizers);

    /** Deletes the object and its dependents. Does nothing if the object does not exist. */
    void delete(Class<? extends HasMetadata> type, String name);

    /** Deletes this benchmark's objects of one component, except those of the given runs. */
    void prune(
            Class<? extends HasMetadata> type, String benchmarkUid, Labels.Component component, Set<String> keptRuns);
}
