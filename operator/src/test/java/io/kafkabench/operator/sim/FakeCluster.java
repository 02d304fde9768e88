package io.kafkabench.operator.sim;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.operator.cluster.Cluster;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.model.Labels;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Gives the operator access to one namespace of a {@link SimulatedCluster}. */
record FakeCluster(SimulatedCluster simulation, String namespace) implements Cluster {
    @Override
    public <T extends HasMetadata> Optional<T> read(Class<T> type, String name) {
        return simulation.get(type, namespace, name);
    }

    @Override
    public <T extends HasMetadata> Collection<T> cached(Class<T> type) {
        return simulation.cached(type);
    }

    @Override
    public Stream<StoredBenchmark> benchmarks(boolean fresh) {
        return (fresh
                        ? simulation.all(StoredBenchmark.class).stream()
                                .filter(each -> canRead(each.getMetadata().getNamespace()))
                                .toList()
                        : simulation.cached(StoredBenchmark.class))
                .stream();
    }

    @Override
    public Stream<ConfigMap> reportConfigMaps(String runId) {
        return simulation.all(ConfigMap.class).stream()
                .filter(each -> each.getMetadata()
                        .getLabels()
                        .entrySet()
                        .containsAll(Map.of(Labels.RUN, runId, Labels.COMPONENT, "worker")
                                .entrySet()));
    }

    @Override
    public List<Event> eventsAbout(String objectName) {
        return simulation.all(Event.class).stream()
                .filter(event -> event.getInvolvedObject().getName().equals(objectName))
                .toList();
    }

    @Override
    public boolean create(HasMetadata object) {
        if (simulation.refuses.test(object)) {
            throw new KubernetesClientException(simulation.refusal);
        }
        return simulation.write(() ->
                read(object.getClass(), object.getMetadata().getName()).isEmpty() && simulation.put(object) != null);
    }

    @Override
    public void replace(ConfigMap object) {
        simulation.write(() -> {
            current(object);
            return simulation.put(object);
        });
    }

    @Override
    public StoredBenchmark writeStatus(StoredBenchmark benchmark, BenchmarkStatus status) {
        return simulation.write(() -> {
            StoredBenchmark stored = current(benchmark);
            stored.setStatus(Documents.JSON.valueToTree(status));
            return simulation.put(stored);
        });
    }

    @Override
    public StoredBenchmark writeFinalizers(StoredBenchmark benchmark, List<String> finalizers) {
        return simulation.write(() -> {
            StoredBenchmark stored = current(benchmark);
            stored.getMetadata().setFinalizers(finalizers);
            return simulation.put(stored);
        });
    }

    @Override
    public void delete(Class<? extends HasMetadata> type, String name) {
        deleteAll(read(type, name).stream());
    }

    @Override
    public void prune(
            Class<? extends HasMetadata> type, String benchmarkUid, Labels.Component component, Set<String> keptRuns) {
        deleteAll(simulation.all(type).stream().filter(object -> {
            Map<String, String> labels = object.getMetadata().getLabels();
            return benchmarkUid.equals(labels.get(Labels.BENCHMARK_UID))
                    && component.label().equals(labels.get(Labels.COMPONENT))
                    && !keptRuns.contains(labels.get(Labels.RUN));
        }));
    }

    private void deleteAll(Stream<? extends HasMetadata> deleted) {
        simulation.write(() -> {
            deleted.forEach(simulation::remove);
            return true;
        });
    }

    @SuppressWarnings("unchecked")
    private <T extends HasMetadata> T current(T object) {
        String version = object.getMetadata().getResourceVersion();
        return (T) read(object.getClass(), object.getMetadata().getName())
                .filter(stored ->
                        version == null || version.equals(stored.getMetadata().getResourceVersion()))
                .orElseThrow(() -> new KubernetesClientException("conflict", 409, null));
    }

    @Override
    public Optional<JsonNode> get(String path) {
        String key = path.replaceFirst(".*?/namespaces/[^/]+/([^?]+).*", "$1");
        if (simulation.forbiddenResources.contains(key)) {
            throw new KubernetesClientException("forbidden", 403, null);
        }
        return Optional.ofNullable(simulation.brokers.get(key));
    }

    @Override
    public Map<String, String> nodeLabels(String name) {
        return simulation.nodeLabels.getOrDefault(name, Map.of());
    }

    @Override
    public boolean canRead(String otherNamespace) {
        return !simulation.forbiddenNamespaces.contains(otherNamespace);
    }
}
