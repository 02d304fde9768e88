package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Holds what decides a run's turn against the runs of other namespaces. */
public record QueuePlace(
        @JsonPropertyDescription("A digest of the ID of each Kafka cluster that this benchmark's workers last reached.")
        @Nullable
        String clusterId,

        @JsonPropertyDescription(
                "True once this run's workers have reached Kafka and have their turn. Only then do other namespaces' runs wait for it to end.")
        boolean connected,

        @JsonPropertyDescription(
                "Since when it has waited only for other namespaces' runs that have not reached Kafka.")
        @Nullable
        Instant graceTime) {
    public static final QueuePlace NEW = new QueuePlace(null, false, null);
}
