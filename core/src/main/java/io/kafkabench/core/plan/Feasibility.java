package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.Connection;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.units.Durations;
import java.time.Duration;
import java.util.Optional;

/** Refuses a step that Kafka or its client could never carry out, and warns of one that is unlikely to do what was meant. */
final class Feasibility {
    /** Kafka's controller refuses to create more in one request. */
    private static final int MAX_PARTITIONS_PER_TOPIC = 10_000;

    private final StepPlan step;
    private final ClientConfig producer;
    private final ProducerLimits limits;

    Feasibility(StepPlan step, Connection connection) {
        this.step = step;
        this.producer = ClientConfig.of(step.producers().config(), connection);
        this.limits = new ProducerLimits(
                step, producer, step.records().file() == null ? step.records().size() : 0);
    }

    static boolean compacted(StepPlan step) {
        return step.topics().config().getOrDefault("cleanup.policy", "").contains("compact");
    }

    void check(Fields fields) {
        if (requireNonNullElse(step.topics().partitions(), 0) > MAX_PARTITIONS_PER_TOPIC) {
            fields.refuse(
                    "topic.partitions",
                    step.topics().partitions(),
                    "is more than the 10,000 that Kafka creates in one topic; spread them over several with topic.count");
        }
        if (step.readOnly()) {
            return;
        }
        String maxMessageBytes = step.topics().config().getOrDefault("max.message.bytes", "");
        limits.refusedByProducer().ifPresent(fields::refuse);
        limits.refusedByTopic(
                        "the topic",
                        compacted(step),
                        maxMessageBytes.matches("\\d{1,9}") ? Integer.valueOf(maxMessageBytes) : null)
                .ifPresent(fields::refuse);

        Duration transaction = step.producers().transaction();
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
        return step.topics().owned()
                ? limits.bufferTooSmall(step.topics().eachName().size()
                        * requireNonNull(step.topics().partitions()))
                : Optional.empty();
    }
}
