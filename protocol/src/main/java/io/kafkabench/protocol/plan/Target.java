package io.kafkabench.protocol.plan;

import io.kafkabench.api.spec.BrokerPodsSpec;
import io.kafkabench.api.spec.MonitoringSpec;
import java.time.Duration;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * Describes one of the Kafka clusters that a run measures.
 *
 * @param variant empty in a run without variants
 * @param brokerPods the brokers' pods, if the spec or Strimzi says which they are
 */
public record Target(
        String variant,
        Connection connection,
        @Nullable MonitoringSpec monitoring,
        @Nullable BrokerPodsSpec brokerPods,
        Duration settleTimeout) {
    /** Returns the text with the variant's name before it, if there is one. */
    public String about(String text) {
        return variant.isEmpty() ? text : "Variant " + variant + ": " + text;
    }

    /** Returns the Secrets that a worker needs for this cluster. */
    public NavigableSet<String> secretNames() {
        NavigableSet<String> names = connection.secretNames();
        Connection.addSecretNames(monitoring == null ? null : monitoring.prometheus(), names);
        return names;
    }
}
