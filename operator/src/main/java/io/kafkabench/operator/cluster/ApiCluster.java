package io.kafkabench.operator.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResourceList;
import io.fabric8.kubernetes.api.model.ListOptions;
import io.fabric8.kubernetes.api.model.ListOptionsBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.ResourceCache;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.operator.model.Labels;
import java.net.HttpURLConnection;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Uses the real API server and the operator SDK's caches. An empty {@code watched} means all namespaces. */
public record ApiCluster(
        Context<StoredBenchmark> context,
        String namespace,
        Set<String> watched,
        List<ResourceCache<StoredBenchmark>> caches)
        implements Cluster {
    /** A benchmark can take 1.5 MiB, and a whole page is in memory at once. */
    public static final long PAGE = 20;

    @Override
    public <T extends HasMetadata> Optional<T> read(Class<T> type, String name) {
        return Optional.ofNullable(
                client().resources(type).inNamespace(namespace).withName(name).get());
    }

    @Override
    public <T extends HasMetadata> Collection<T> cached(Class<T> type) {
        return context.getSecondaryResources(type);
    }

    @Override
    public Stream<StoredBenchmark> benchmarks(boolean fresh) {
        if (!fresh) {
            return caches.stream().flatMap(ResourceCache::list);
        }

        return watched.isEmpty()
                ? pages(client().resources(StoredBenchmark.class).inAnyNamespace()::list)
                : watched.stream().flatMap(this::benchmarksIn);
    }

    /** Skips a namespace that was deleted along with the operator's Role, so that it does not block the others. */
    private Stream<StoredBenchmark> benchmarksIn(String other) {
        try {
            return pages(client().resources(StoredBenchmark.class).inNamespace(other)::list);
        } catch (KubernetesClientException e) {
            if (e.getCode() != HttpURLConnection.HTTP_FORBIDDEN || other.equals(namespace)) {
                throw e;
            }
            return Stream.empty();
        }
    }

    @Override
    public Stream<ConfigMap> reportConfigMaps(String runId) {
        return pages(client().configMaps()
                .inNamespace(namespace)
                .withLabels(Map.of(Labels.RUN, runId, Labels.COMPONENT, Labels.Component.Worker.label()))::list);
    }

    private static <T extends HasMetadata> Stream<T> pages(Function<ListOptions, KubernetesResourceList<T>> list) {
        Function<@Nullable String, KubernetesResourceList<T>> page = token -> list.apply(
                new ListOptionsBuilder().withLimit(PAGE).withContinue(token).build());
        return Stream.iterate(
                        Optional.of(page.apply(null)),
                        Optional::isPresent,
                        last -> last.map(each -> each.getMetadata().getContinue())
                                .filter(token -> !token.isEmpty())
                                .map(page))
                .flatMap(each -> each.orElseThrow().getItems().stream());
    }

    @Override
    public Optional<JsonNode> get(String path) {
        return Optional.ofNullable(client().raw(path))
                .map(json -> client().getKubernetesSerialization().unmarshal(json, JsonNode.class));
    }

    @Override
    public Map<String, String> nodeLabels(String name) {
        return unlessForbidden(() -> client().nodes().withName(name).get())
                .map(node -> node.getMetadata().getLabels())
                .orElse(Map.of());
    }

    @Override
    public boolean canRead(String otherNamespace) {
        return watched.isEmpty()
                || unlessForbidden(() -> client().resources(StoredBenchmark.class)
                                .inNamespace(otherNamespace)
                                .list(new ListOptionsBuilder().withLimit(1L).build()))
                        .isPresent();
    }

    private static <T> Optional<T> unlessForbidden(Supplier<@Nullable T> request) {
        try {
            return Optional.ofNullable(request.get());
        } catch (KubernetesClientException e) {
            if (e.getCode() != HttpURLConnection.HTTP_FORBIDDEN) {
                throw e;
            }
            return Optional.empty();
        }
    }

    @Override
    public List<Event> eventsAbout(String objectName) {
        return client().v1()
                .events()
                .inNamespace(namespace)
                .withField("involvedObject.name", objectName)
                .list()
                .getItems();
    }

    @Override
    public boolean create(HasMetadata object) {
        try {
            client().resource(object).inNamespace(namespace).create();
            return true;
        } catch (KubernetesClientException e) {
            // A ResourceQuota that is being updated also causes a 409, which does not mean that the object exists.
            if (e.getCode() == HttpURLConnection.HTTP_CONFLICT
                    && (e.getStatus() == null
                            || !"Conflict".equals(e.getStatus().getReason()))) {
                return false;
            }
            throw e;
        }
    }

    @Override
    public void replace(ConfigMap object) {
        client().resource(object).inNamespace(namespace).update();
    }

    @Override
    public StoredBenchmark writeStatus(StoredBenchmark benchmark, BenchmarkStatus status) {
        benchmark.setStatus(Documents.JSON.valueToTree(status));
        return client().resource(benchmark).updateStatus();
    }

    @Override
    public StoredBenchmark writeFinalizers(StoredBenchmark benchmark, List<String> finalizers) {
        String patch = Documents.write(List.of(
                Map.of(
                        "op",
                        "replace",
                        "path",
                        "/metadata/resourceVersion",
                        "value",
                        benchmark.getMetadata().getResourceVersion()),
                Map.of("op", "add", "path", "/metadata/finalizers", "value", finalizers)));
        return client().resource(benchmark).patch(PatchContext.of(PatchType.JSON), patch);
    }

    @Override
    public void delete(Class<? extends HasMetadata> type, String name) {
        client().resources(type)
                .inNamespace(namespace)
                .withName(name)
                .withPropagationPolicy(DeletionPropagation.BACKGROUND)
                .delete();
    }

    @Override
    public void prune(
            Class<? extends HasMetadata> type, String benchmarkUid, Labels.Component component, Set<String> keptRuns) {
        client().resources(type)
                .inNamespace(namespace)
                .withLabel(Labels.BENCHMARK_UID, benchmarkUid)
                .withLabel(Labels.COMPONENT, component.label())
                .withLabelNotIn(Labels.RUN, keptRuns.toArray(String[]::new))
                .withPropagationPolicy(DeletionPropagation.BACKGROUND)
                .delete();
    }

    private KubernetesClient client() {
        return context.getClient();
    }
}
