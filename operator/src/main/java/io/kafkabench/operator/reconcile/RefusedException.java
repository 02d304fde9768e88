package io.kafkabench.operator.reconcile;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.operator.cluster.Cluster;
import java.util.Set;

/** Means that the API server refuses an object, and that retrying will not help until someone changes something. */
final class RefusedException extends RuntimeException {
    private static final Set<Integer> REFUSALS = Set.of(400, 403, 413, 422);

    private final String why;

    private RefusedException(String why) {
        this.why = why;
    }

    /** Works like {@link Cluster#create}, but throws this exception for a refusal. */
    static boolean create(Cluster cluster, HasMetadata object) {
        try {
            return cluster.create(object);
        } catch (KubernetesClientException e) {
            // A webhook that is down counts as a refusal, so that the status shows it while the run waits.
            if (!REFUSALS.contains(e.getCode())
                    && !String.valueOf(e.getMessage()).contains("failed calling webhook")) {
                throw e;
            }
            throw new RefusedException("The API server refuses the run's " + object.getKind() + ": "
                    + (e.getStatus() == null ? e.getMessage() : e.getStatus().getMessage()));
        }
    }

    static RefusedException because(String why) {
        return new RefusedException(why);
    }

    @Override
    public String getMessage() {
        return why;
    }
}
