package io.kafkabench.cli.cluster;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.NamedContext;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.cli.input.InputFiles;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.protocol.text.Spelling;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads with the built-in Kubernetes client, where there is no kubectl or the command runs inside a pod. */
record Fabric8Reader(KubernetesClient client) implements ApiReader {
    private static final String USE_KUBECTL = "Put kubectl on the PATH, and it will be used instead";

    static Fabric8Reader connect(@Nullable String kubeconfig, @Nullable String context) {
        if (kubeconfig != null) {
            System.setProperty(Config.KUBERNETES_KUBECONFIG_FILE, kubeconfig);
        }
        Config config;
        try {
            config = Config.autoConfigure(context);
        } catch (KubernetesClientException | IllegalArgumentException e) {
            throw new BadInputException("The kubeconfig cannot be read. Check it with 'kubectl config view'");
        }
        // Without these checks, the client would silently fall back to another context or to a default address.
        List<String> known = Stream.ofNullable(config.getContexts())
                .flatMap(List::stream)
                .map(NamedContext::getName)
                .toList();
        if (context != null && !known.contains(context)) {
            throw new BadInputException("--context " + context + ": the kubeconfig has no such context"
                    + (known.isEmpty() ? "" : "; " + Spelling.suggest(context, known)));
        } else if (config.getCurrentContext() == null && System.getenv("KUBERNETES_SERVICE_HOST") == null) {
            throw new BadInputException(
                    "There is no such file, and no kubeconfig with a current context was found to reach a cluster. Set --kubeconfig or --context");
        }
        refuseIgnoredSettings(config);
        config.setNoProxy(Stream.ofNullable(config.getNoProxy())
                .flatMap(Arrays::stream)
                .map(host -> host.strip().replaceFirst("^\\*\\.", "."))
                .toArray(String[]::new));
        config.setRequestRetryBackoffLimit(1);
        return new Fabric8Reader(
                new KubernetesClientBuilder().withConfig(config).build());
    }

    /** The client ignores these settings, and would then connect as someone else or by another route. */
    private static void refuseIgnoredSettings(Config config) {
        NamedContext current = config.getCurrentContext();
        if (current == null) {
            return;
        }
        for (File file : Stream.of(config.getFileWithAuthInfo(), config.getFileWithCluster())
                .filter(Objects::nonNull)
                .toList()) {
            JsonNode root = YamlDocument.parse(file.toString(), InputFiles.text(file.toString()))
                    .get(0)
                    .root();
            Stream.concat(
                            entry(root, "user", current.getContext().getUser()),
                            entry(root, "cluster", current.getContext().getCluster()))
                    .flatMap(entry -> Stream.of("tokenFile", "as", "tls-server-name", "proxy-url")
                            .filter(key ->
                                    entry.has(key) && !(key.equals("proxy-url") && config.getHttpsProxy() != null)))
                    .findFirst()
                    .ifPresent(key -> {
                        throw new BadInputException("The kubeconfig uses " + key
                                + ", which the built-in client does not support. " + USE_KUBECTL);
                    });
            if (entry(root, "user", current.getContext().getUser()).anyMatch(user -> user.has("exec"))
                    && config.getAutoOAuthToken() == null
                    && config.getClientCertData() == null) {
                throw new BadInputException(
                        "The kubeconfig's exec plugin gave no credentials that the built-in client can read. "
                                + USE_KUBECTL);
            }
        }
    }

    private static Stream<JsonNode> entry(JsonNode kubeconfig, String kind, @Nullable String name) {
        return kubeconfig
                .path(kind + "s")
                .valueStream()
                .filter(each -> each.path("name").asText().equals(name))
                .map(each -> each.path(kind));
    }

    @Override
    public Optional<JsonNode> get(String path) {
        try {
            return Optional.ofNullable(client.raw(path))
                    .map(json -> client.getKubernetesSerialization().unmarshal(json, JsonNode.class));
        } catch (KubernetesClientException e) {
            throw e.getStatus() != null
                    ? RequestFailedException.forbidden(e.getStatus().getMessage())
                    : new RequestFailedException("Cannot reach the API server at " + client.getMasterUrl() + ": "
                            + Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                                    .skip(1)
                                    .limit(4)
                                    .map(Throwable::toString)
                                    .distinct()
                                    .collect(joining(": ")));
        }
    }

    @Override
    public String defaultNamespace() {
        return requireNonNullElse(client.getNamespace(), "default");
    }

    @Override
    public void close() {
        client.close();
    }
}
