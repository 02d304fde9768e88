package io.kafkabench.worker.disruption;

import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Target;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.Collection;
import java.util.Set;
import org.apache.kafka.common.Node;
import org.jspecify.annotations.Nullable;

/** Disrupts the brokers of {@code kafkabench run --embedded}, by asking the command that started them. */
public record EmbeddedBrokers(EmbeddedBrokerFiles files) implements BrokerControl {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    @Override
    public void requireRights(Set<DisruptionAction> actions) {}

    @Override
    public void identify(Collection<Node> brokers) {
        if (!brokers.stream().allMatch(broker -> files.isServed(broker.id()))) {
            throw new WorkerException(
                    Reason.BrokerPodNotFound, "The brokers are not embedded ones, and kafka.brokerPods is not set");
        }
    }

    @Override
    public boolean reserve() {
        return true;
    }

    @Override
    public Target find(Node broker) {
        int id = broker.id();
        return new Target() {
            @Override
            public @Nullable String pod() {
                return null;
            }

            @Override
            public void disrupt(DisruptionAction action) {
                EmbeddedBrokerFiles.State state = switch (action) {
                    case Restart, RollingRestart -> EmbeddedBrokerFiles.State.Stopped;
                    case Kill -> EmbeddedBrokerFiles.State.Killed;
                    case Freeze -> EmbeddedBrokerFiles.State.Frozen;
                    case Add -> throw new IllegalArgumentException("only consumers can be added");
                };
                files.setWanted(id, state);
                if (!Waiter.UNSTOPPABLE.until(() -> files.actual(id) == state, Waiter.in(TIMEOUT))) {
                    restore();
                    throw RefusedException.permanent("the embedded broker could not be signalled");
                }
            }

            @Override
            public void restore() {
                files.setWanted(id, EmbeddedBrokerFiles.State.Running);
            }

            @Override
            public boolean hasStopped() {
                return true;
            }

            @Override
            public boolean isBack() {
                return files.actual(id) == EmbeddedBrokerFiles.State.Running;
            }
        };
    }

    @Override
    public void close() {}
}
