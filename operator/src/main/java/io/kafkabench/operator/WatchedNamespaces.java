package io.kafkabench.operator;

import io.fabric8.kubernetes.api.model.ListOptionsBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.operator.cluster.StoredBenchmark;
import java.net.HttpURLConnection;
import java.util.Set;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Skips the listed namespaces in which the operator has no Role, because their informers would block the others. */
final class WatchedNamespaces {
    private static final Logger LOG = LoggerFactory.getLogger(WatchedNamespaces.class);

    private final KubernetesClient client;
    private final Set<String> served = new TreeSet<>();
    private final Set<String> skipped = new TreeSet<>();

    WatchedNamespaces(KubernetesClient client, Set<String> listed) {
        this.client = client;
        listed.forEach(namespace -> (allowed(namespace) ? served : skipped).add(namespace));
        if (skipped.isEmpty()) {
            return;
        }
        String problem = "The operator has no Role in " + String.join(", ", skipped)
                + ". Run 'helm upgrade' to restore it, or take the namespace out of watchNamespaces";
        if (served.isEmpty()) {
            throw new IllegalStateException(problem);
        }
        LOG.warn("{}. It serves {}", problem, String.join(", ", served));
    }

    /** Returns the namespaces to watch. An empty set means all namespaces. */
    Set<String> served() {
        return Set.copyOf(served);
    }

    /** Returns true if a namespace that was skipped can now be served. */
    boolean accessRestored() {
        try {
            return skipped.stream().anyMatch(this::allowed);
        } catch (KubernetesClientException e) {
            return false;
        }
    }

    private boolean allowed(String namespace) {
        try {
            client.resources(StoredBenchmark.class)
                    .inNamespace(namespace)
                    .list(new ListOptionsBuilder().withLimit(1L).build());
            return true;
        } catch (KubernetesClientException e) {
            if (e.getCode() != HttpURLConnection.HTTP_FORBIDDEN) {
                throw e;
            }
            return false;
        }
    }
}
