package io.kafkabench.worker.control;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Status;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.http.HttpClient;
import io.fabric8.kubernetes.client.http.HttpResponse;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.fabric8.kubernetes.client.utils.URLUtils;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a run's documents in ConfigMaps. A worker's Role covers only its run's control and report ConfigMaps. */
public final class ConfigMapControlStore implements ControlStore {
    /** A refusal is final only after this long, because an API server that has just started may refuse wrongly. */
    private static final Duration REFUSAL_TIMEOUT = Duration.ofSeconds(20);

    private static final Set<Integer> REFUSALS = Set.of(
            HttpURLConnection.HTTP_UNAUTHORIZED, HttpURLConnection.HTTP_FORBIDDEN, HttpURLConnection.HTTP_NOT_FOUND);

    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final KubernetesClient client;
    private final String reportUrl;
    private final Resource<ConfigMap> control;
    private final Resource<ConfigMap> reportConfigMap;
    private @Nullable Long refusedSince;

    public ConfigMapControlStore(String controlName, String reportName) {
        this(client(Config.autoConfigure(null)), controlName, reportName);
    }

    /** Returns a client that never retries, because callers retry with the newest report. */
    public static KubernetesClient client(Config config) {
        // By default, the first event of a watch would wait while the classes of all kinds are loaded.
        KubernetesSerialization serialization = new KubernetesSerialization(new ObjectMapper(), false);
        Stream.of(ConfigMap.class, Status.class).forEach(serialization::registerKubernetesResource);
        return new KubernetesClientBuilder()
                .withKubernetesSerialization(serialization)
                .withConfig(new ConfigBuilder(config)
                        .withRequestRetryBackoffLimit(0)
                        .withRequestTimeout((int) TIMEOUT.toMillis())
                        .withConnectionTimeout(5000)
                        .build())
                .build();
    }

    public ConfigMapControlStore(KubernetesClient client, String controlName, String reportName) {
        this.client = client;
        this.reportUrl = URLUtils.join(
                client.getMasterUrl().toString(), "api/v1/namespaces", client.getNamespace(), "configmaps", reportName);
        this.control = client.configMaps().withName(controlName);
        this.reportConfigMap = client.configMaps().withName(reportName);
    }

    @Override
    public boolean claim(String identity) {
        ConfigMap found = reportConfigMap.get();
        if (found == null || found.getData().containsKey(ConfigMapKeys.CLAIM)) {
            return found != null && identity.equals(found.getData().get(ConfigMapKeys.CLAIM));
        }
        // One empty entry stops the API server from tracking who set each field, which is a third of a small report's
        // size.
        patch(Map.of(
                "metadata",
                Map.of("resourceVersion", found.getMetadata().getResourceVersion(), "managedFields", List.of(Map.of())),
                "data",
                Map.of(ConfigMapKeys.CLAIM, identity)));
        return true;
    }

    @Override
    public Optional<String> control() {
        return Optional.ofNullable(control.get()).flatMap(ConfigMapControlStore::text);
    }

    @Override
    public void watch(Consumer<Optional<String>> listener) {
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
        Map<String, Object> change = new HashMap<>(Map.of("data", Map.of(ConfigMapKeys.REPORT, report)));
        if (finalReport != null) {
            // A null in a merge patch removes the key.
            change.put(
                    "binaryData",
                    JsonNodeFactory.instance
                            .objectNode()
                            .put(
                                    ConfigMapKeys.FINAL_REPORT,
                                    finalReport.length == 0
                                            ? null
                                            : Base64.getEncoder().encodeToString(finalReport)));
        }
        patch(change);
    }

    /** Sends a plain HTTP request, because the client's own patch call reads the object first and hides Retry-After. */
    private void patch(Map<String, ?> change) {
        HttpClient http = client.getHttpClient();
        HttpResponse<String> response;
        try {
            response = http.sendAsync(
                            http.newHttpRequestBuilder()
                                    .uri(reportUrl)
                                    .timeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                                    .patch("application/merge-patch+json", Documents.write(change))
                                    .build(),
                            String.class)
                    .orTimeout(2 * TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        } catch (CompletionException e) {
            refusedSince = null;
            throw new KubernetesClientException("The API server did not respond: " + e.getCause(), e);
        }
        refusedSince = REFUSALS.contains(response.code()) ? requireNonNullElse(refusedSince, System.nanoTime()) : null;
        String retryAfter = requireNonNullElse(response.header("Retry-After"), "");
        if (refusedSince != null && System.nanoTime() - refusedSince > REFUSAL_TIMEOUT.toNanos()) {
            throw new AccessRevokedException();
        } else if (!response.isSuccessful() && retryAfter.matches("\\d{1,4}")) {
            throw new ThrottledException(Duration.ofSeconds(Long.parseLong(retryAfter)));
        } else if (!response.isSuccessful()) {
            throw new KubernetesClientException(
                    "The API server answered " + response.code() + ": " + response.body(), response.code(), null);
        }
    }

    @Override
    public void close() {
        client.close();
    }
}
