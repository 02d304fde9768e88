package io.kafkabench.core.check;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.Outage;
import io.kafkabench.api.spec.PlacementSpec;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.client.BatchEngineConfigs;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.client.ProducerLimits;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.ResourceEstimate;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.text.Spelling;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Refuses a step that Kafka or its client could never carry out, and warns if the producer's buffer is too small. */
public final class Feasibility {
    /** Kafka's controller refuses to create more partitions than this in one request. */
    private static final int MAX_PARTITIONS_PER_TOPIC = 10_000;

    private final Workload workload;
    private final ClientConfig producer;
    private final ProducerLimits limits;
    private final Connection connection;

    public Feasibility(Workload workload, Connection connection) {
        this.workload = workload;
        this.connection = connection;
        this.producer = ClientConfig.of(workload.producers().config(), connection);
        this.limits = new ProducerLimits(
                workload,
                producer,
                workload.records().sizesKnown() ? workload.records().largestValue() : 0);
    }

    public static boolean compacted(Workload workload) {
        return workload.topics().config().getOrDefault("cleanup.policy", "").contains("compact");
    }

    public void check(FieldParser fields) {
        if (requireNonNullElse(workload.topics().partitions(), 0) > MAX_PARTITIONS_PER_TOPIC) {
            fields.refuse(
                    "topic.partitions",
                    workload.topics().partitions(),
                    "is more than the 10,000 that Kafka creates in one topic; spread them over several with topic.count");
        }
        if (workload.engine() == EngineKind.Batch) {
            checkBatchEngine(fields);
        }
        if (workload.topics().owned()) {
            Optional.ofNullable(workload.topics().placement())
                    .ifPresent(placement -> checkPlacement(placement, fields));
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

    private void checkPlacement(PlacementSpec placement, FieldParser fields) {
        Integer replicas = workload.topics().replicationFactor();
        int partitions = new ResourceEstimate(workload, 1).partitions();
        if (replicas != null && replicas > placement.brokers()) {
            fields.refuse(
                    "topic.placement.brokers",
                    placement.brokers(),
                    "must be at least topic.replicationFactor, " + replicas);
        } else if (partitions < placement.brokers()) {
            fields.refuse(
                    "topic.partitions",
                    workload.topics().partitions(),
                    "leaves some of the " + placement.brokers()
                            + " brokers in topic.placement without a leader. Use a multiple of that number");
        } else if (requireNonNullElse(placement.without(), Outage.None) != Outage.None
                && requireNonNullElse(replicas, placement.brokers()) < 2) {
            fields.refuse(
                    "topic.placement.without",
                    placement.without(),
                    "needs at least 2 replicas and 2 brokers, or partitions would be offline");
        }
    }

    private void checkBatchEngine(FieldParser fields) {
        fields.forbid("producers.transaction", workload.producers().transaction(), "needs engine: Client");
        checkBatchSettings(
                "kafka.config",
                connection.config(),
                Stream.concat(BatchEngineConfigs.PRODUCER.stream(), BatchEngineConfigs.CONSUMER.stream())
                        .toList(),
                fields);
        checkBatchSettings("producers.config", workload.producers().config(), BatchEngineConfigs.PRODUCER, fields);
        checkBatchSettings("consumers.config", workload.consumers().config(), BatchEngineConfigs.CONSUMER, fields);
    }

    private static void checkBatchSettings(
            String field, Map<String, String> config, List<String> known, FieldParser fields) {
        config.keySet().stream()
                .filter(key -> !known.contains(key) && !BatchEngineConfigs.isOfTheConnection(key))
                .forEach(key -> fields.refuse(
                        field + "." + key,
                        null,
                        "is not a setting of engine: Batch; use engine: Client, or " + Spelling.suggest(key, known)));
    }

    public Optional<Finding> warning() {
        return workload.topics().owned()
                ? limits.bufferTooSmall(workload.topics().eachName().size()
                        * requireNonNull(workload.topics().partitions()))
                : Optional.empty();
    }
}
