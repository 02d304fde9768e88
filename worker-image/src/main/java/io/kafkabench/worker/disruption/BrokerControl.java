package io.kafkabench.worker.disruption;

import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.worker.runtime.WorkerException;
import java.util.Collection;
import java.util.Set;
import org.apache.kafka.common.Node;
import org.jspecify.annotations.Nullable;

/** Acts on the processes of a cluster's brokers, for the whole of a run. Only worker 0 has one. */
public interface BrokerControl extends AutoCloseable {

    /** Throws {@link WorkerException} unless the worker may do these things. */
    void requireRights(Set<DisruptionAction> actions);

    /** Throws {@link WorkerException} unless it is certain which process each broker is. */
    void identify(Collection<Node> brokers);

    /** Reserves the cluster for this run. Returns false while another run that disrupts it is under way. */
    boolean reserve();

    /** Returns the broker's process. Throws {@link RefusedException} unless every broker's process is running, and nobody is changing them. */
    Target find(Node broker);

    @Override
    void close();

    /** One broker's process, as it was when it was found. */
    interface Target {
        @Nullable
        String pod();

        /** Throws {@link RefusedException} if the action would be refused. It changes nothing. */
        default void rehearse(DisruptionAction action) {}

        /** Throws {@link RefusedException} if it was not done, and will not happen later. A temporary refusal may be tried again. */
        void disrupt(DisruptionAction action);

        /** Starts the broker again or lets it continue, where nothing else does that. */
        void restore();

        /** Returns true once the disruption has taken effect. */
        boolean hasStopped();

        /** Returns true once the process has been replaced, or has continued after a freeze. */
        boolean isBack();
    }
}
