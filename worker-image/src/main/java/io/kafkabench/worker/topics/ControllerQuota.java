package io.kafkabench.worker.topics;

import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import java.time.Duration;
import org.apache.kafka.common.errors.ThrottlingQuotaExceededException;

/** Handles Kafka's quota on the rate of creating and deleting partitions. Some providers set it for every client. */
final class ControllerQuota {
    private static final Duration MIN_DELAY = Duration.ofMillis(200);

    private ControllerQuota() {}

    static Finding waitingTo(String verb) {
        return new Finding(
                Reason.ControllerThrottled,
                "Kafka's controller_mutation_rate quota makes the run wait to " + verb + " its topics",
                "To wait less, use fewer partitions or topic.existing; to wait longer, raise workers.startTimeout");
    }

    static Duration delay(ThrottlingQuotaExceededException refusal) {
        return MIN_DELAY.plusMillis(refusal.throttleTimeMs());
    }
}
