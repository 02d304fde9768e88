package io.kafkabench.worker.disruption;

import io.kafkabench.api.spec.BrokerPodsSpec;
import io.kafkabench.protocol.plan.Target;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Holds a {@link BrokerControl} for each set of brokers that a run has disrupted so far. */
public final class BrokerControls implements AutoCloseable {
    private final Function<Optional<BrokerPodsSpec>, BrokerControl> create;
    private final Map<Optional<BrokerPodsSpec>, BrokerControl> controls = new HashMap<>();

    /** {@code create} gets no pods for the embedded Kafka. */
    public BrokerControls(Function<Optional<BrokerPodsSpec>, BrokerControl> create) {
        this.create = create;
    }

    public BrokerControl of(Target target) {
        return controls.computeIfAbsent(Optional.ofNullable(target.brokerPods()), create);
    }

    @Override
    public void close() {
        controls.values().forEach(BrokerControl::close);
    }
}
