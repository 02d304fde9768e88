package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.units.Durations;
import io.kafkabench.protocol.Connection;
import java.time.Duration;
import java.util.Optional;

/** Refuses a step that Kafka or its client could never carry out, and warns if the producer's buffer is too small. */
final class Feasibility {
    /** Kafka's controller refuses to create more partitions than this in one request. */
    private static final int MAX_PARTITIONS_PER_TOPIC = 10_000;

    private final Workload workload;
    private final ClientConfig producer;
    private final ProducerLimits limits;

    Feasibility(Workload workload, Connection connection) {
        this.workload = workload;
        this.producer = ClientConfig.of(workload.producers().config(), connection);
        this.limits = new ProducerLimits(
                workload,
                producer,
                workload.records().sizesKnown() ? workload.records().largestValue() : 0);
    }

    static boolean compacted(Workload workload) {
        return workload.topics().config().getOrDefault("cleanup.policy", "").contains("compact");
    }

    void check(FieldParser fields) {
        if (requireNonNullElse(workload.topics().partitions(), 0) > MAX_PARTITIONS_PER_TOPIC) {
            fields.refuse(
                    "topic.partitions",
                    workload.topics().partitions(),
                    "is more than the 10,000 that Kafka creates in one topic; spread them over several with topic.count");
        }
        if (!workload.hasProducers()) {
            return;
        }
        String maxMessageBytes = workload.topics().config().getOrDefault("max.message.bytes", "");
        limits.refusedByProducer().ifPresent(fields::refuse);
        limits.refusedByTopic(
                        "the topic",
                        compacted(workload),
                        maxMessageBytes.matches("\\d{1,9}") ? Integer.valueOf(maxMessageBytes) : null)
                .ifPresent(fields::refuse);

        Duration transaction = workload.producers().transaction();
        String idempotence = producer.text("enable.idempotence", "");
        if (producer.acks().matches("[01]") && (transaction != null || idempotence.equals("true"))) {
            fields.refuse(
                    "producers.config.acks",
                    producer.acks(),
                    "must be all with " + (transaction != null ? "producers.transaction" : "enable.idempotence"));
        }
        if (transaction != null && idempotence.equals("false")) {
            fields.refuse("producers.config.enable.idempotence", false, "must be true with producers.transaction");
        }
        long timeoutMs = producer.number("transaction.timeout.ms", Long.MAX_VALUE);
        if (transaction != null && timeoutMs <= transaction.toMillis()) {
            fields.refuse(
                    "producers.config.transaction.timeout.ms",
                    timeoutMs,
                    "would have the broker abort every transaction; raise it above producers.transaction.duration, "
                            + Durations.format(transaction));
        }
    }

    Optional<Notice> warning() {
        return workload.topics().owned()
                ? limits.bufferTooSmall(workload.topics().eachName().size()
                        * requireNonNull(workload.topics().partitions()))
                : Optional.empty();
    }
}
