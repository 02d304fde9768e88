package io.kafkabench.worker.control;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.protocol.ConfigMapKeys;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps a run's documents in ConfigMaps. A worker's Role covers only its run's control and report ConfigMaps. */
public final class ConfigMapControlStore implements ControlStore {
    /** A refusal is final only after this long, because an API server that has just started may refuse wrongly. */
    private static final Duration REFUSAL_TIMEOUT = Duration.ofSeconds(20);

    private static final Set<Integer> REFUSALS = Set.of(
            HttpURLConnection.HTTP_UNAUTHORIZED, HttpURLConnection.HTTP_FORBIDDEN, HttpURLConnection.HTTP_NOT_FOUND);

    private final KubernetesClient client;
    private final Resource<ConfigMap> control;
    private final Resource<ConfigMap> reportConfigMap;
    private @Nullable Long refusedSince;

    public ConfigMapControlStore(String controlName, String reportName) {
        // The client does not retry. Its callers do, so that they send the newest report and not a stale one.
        this.client = new KubernetesClientBuilder()
                .editOrNewConfig()
                .withRequestRetryBackoffLimit(0)
                .withRequestTimeout(5000)
                .withConnectionTimeout(5000)
                .endConfig()
                .build();
        this.control = client.configMaps().withName(controlName);
        this.reportConfigMap = client.configMaps().withName(reportName);
    }

    @Override
    public boolean claim(String identity) {
        ConfigMap found = reportConfigMap.get();
        if (found == null || found.getData().containsKey(ConfigMapKeys.CLAIM)) {
            return found != null && identity.equals(found.getData().get(ConfigMapKeys.CLAIM));
        }
        patch(Map.of(
                "metadata",
                Map.of("resourceVersion", found.getMetadata().getResourceVersion()),
                "data",
                Map.of(ConfigMapKeys.CLAIM, identity)));
        return true;
    }

    @Override
    public Optional<String> control() {
        return Optional.ofNullable(control.get()).flatMap(ConfigMapControlStore::text);
    }

    @Override
    public void watch(java.util.function.Consumer<Optional<String>> listener) {
        SharedIndexInformer<ConfigMap> informer =
                control.runnableInformer(0).exceptionHandler((started, failure) -> true);
        informer.addEventHandler(new ResourceEventHandler<>() {
            @Override
            public void onAdd(ConfigMap added) {
                listener.accept(text(added));
            }

            @Override
            public void onUpdate(ConfigMap before, ConfigMap after) {
                listener.accept(text(after));
            }

            @Override
            public void onDelete(ConfigMap deleted, boolean finalStateUnknown) {
                listener.accept(Optional.empty());
            }
        });
        var unused = informer.start();
    }

    private static Optional<String> text(ConfigMap control) {
        return Optional.ofNullable(control.getData().get(ConfigMapKeys.CONTROL));
    }

    @Override
    public void publish(String report, byte @Nullable [] finalReport) {
        Map<String, String> data = Map.of(ConfigMapKeys.REPORT, report);
        patch(
                finalReport == null
                        ? Map.of("data", data)
                        : Map.of(
                                "data",
                                data,
                                "binaryData",
                                Map.of(
                                        ConfigMapKeys.FINAL_REPORT,
                                        Base64.getEncoder().encodeToString(finalReport))));
    }

    private void patch(Map<String, ?> change) {
        try {
            reportConfigMap.patch(PatchContext.of(PatchType.JSON_MERGE), Documents.write(change));
            refusedSince = null;
        } catch (KubernetesClientException e) {
            refusedSince = REFUSALS.contains(e.getCode()) ? requireNonNullElse(refusedSince, System.nanoTime()) : null;
            throw refusedSince != null && System.nanoTime() - refusedSince > REFUSAL_TIMEOUT.toNanos()
                    ? new AccessRevokedException()
                    : e;
        }
    }

    @Override
    public void close() {
        client.close();
    }
}
