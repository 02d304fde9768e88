package io.kafkabench.worker.exchange;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.Watcher;
import io.fabric8.kubernetes.client.WatcherException;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Keys;
import io.kafkabench.worker.Threads;
import io.kafkabench.worker.Waiter;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A run's documents in the API server. A worker may read the control ConfigMap and write its run's result ConfigMaps, by name, and nothing else. */
public final class ConfigMapExchange implements Exchange {
    /** An API server that has just started may refuse what it will allow a moment later. */
    private static final Duration REFUSED_FOR_GOOD = Duration.ofSeconds(20);

    private final KubernetesClient client;
    private final Resource<ConfigMap> control;
    private final Resource<ConfigMap> slot;
    private @Nullable Long refusedSince;

    public ConfigMapExchange(String controlName, String slotName) {
        // Callers retry, with the newest report and not a stale one.
        this.client = new KubernetesClientBuilder()
                .editOrNewConfig()
                .withRequestRetryBackoffLimit(0)
                .withRequestTimeout(5000)
                .withConnectionTimeout(5000)
                .endConfig()
                .build();
        this.control = client.configMaps().withName(controlName);
        this.slot = client.configMaps().withName(slotName);
    }

    @Override
    public boolean claim(String identity) {
        ConfigMap found = slot.get();
        if (found == null || found.getData().containsKey(Keys.CLAIM)) {
            return found != null && identity.equals(found.getData().get(Keys.CLAIM));
        }
        patch(Map.of(
                "metadata",
                Map.of("resourceVersion", found.getMetadata().getResourceVersion()),
                "data",
                Map.of(Keys.CLAIM, identity)));
        return true;
    }

    @Override
    public Optional<String> control() {
        try {
            Optional<String> text = Optional.ofNullable(control.get())
                    .map(found -> found.getData().get(Keys.CONTROL));
            refusedSince = null;
            return text;
        } catch (KubernetesClientException e) {
            refusedSince = e.getCode() != 401 && e.getCode() != 403
                    ? null
                    : requireNonNullElse(refusedSince, System.nanoTime());
            if (refusedSince != null && System.nanoTime() - refusedSince > REFUSED_FOR_GOOD.toNanos()) {
                return Optional.empty();
            }
            throw e;
        }
    }

    @Override
    public void watch(java.util.function.Consumer<String> listener) {
        control.watch(new Watcher<>() {
            @Override
            public void eventReceived(Action action, ConfigMap changed) {
                Optional.ofNullable(changed.getData().get(Keys.CONTROL)).ifPresent(listener);
            }

            @Override
            public void onClose(WatcherException cause) {
                Threads.start("rewatch", () -> rewatch(listener));
            }
        });
    }

    private void rewatch(java.util.function.Consumer<String> listener) {
        Waiter.UNSTOPPABLE.pause(pollInterval());
        try {
            watch(listener);
        } catch (KubernetesClientException e) {
            Threads.start("rewatch", () -> rewatch(listener));
        }
    }

    @Override
    public Duration pollInterval() {
        return Duration.ofSeconds(3);
    }

    @Override
    public void publish(String report, byte @Nullable [] finalReport) {
        Map<String, String> data = Map.of(Keys.REPORT, report);
        patch(
                finalReport == null
                        ? Map.of("data", data)
                        : Map.of(
                                "data",
                                data,
                                "binaryData",
                                Map.of(Keys.FINAL_REPORT, Base64.getEncoder().encodeToString(finalReport))));
    }

    private void patch(Map<String, ?> change) {
        slot.patch(PatchContext.of(PatchType.JSON_MERGE), Documents.write(change));
    }

    @Override
    public void close() {
        client.close();
    }
}
