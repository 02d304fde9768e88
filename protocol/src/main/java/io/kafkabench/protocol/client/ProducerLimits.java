package io.kafkabench.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.TrackingHeader;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.text.Problem;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a step's records fit the limits of the producer and of a topic. The planner checks what the spec says. A
 * worker checks again once it has read the client properties file, the record file and the topics' settings.
 *
 * @param valueBytes the size of the largest value, which in a sample includes its key and headers
 */
public record ProducerLimits(Workload workload, ClientConfig config, int valueBytes) {

    private static final int BATCH_HEADER_BYTES = 61;

    /** KafkaProducer's size check allows this much for a record's length, attributes, timestamp and offset. */
    private static final int ESTIMATED_RECORD_OVERHEAD = 21;

    /** Returns why the producer would refuse the records, or empty if it may accept them. */
    public Optional<Problem> refusedByProducer() {
        boolean client = workload.engine() == EngineKind.Client;
        if (!client && (config.compresses() || !config.knows("compression.type"))) {
            return Optional.empty();
        }
        long bytes = client ? BATCH_HEADER_BYTES + ESTIMATED_RECORD_OVERHEAD + contentBytes() : batchBytes();
        if (config.knows("max.request.size") && bytes > config.maxRequestSize()) {
            return Optional.of(tooLarge(
                    bytes,
                    "the producer's max.request.size",
                    config.maxRequestSize(),
                    "producers.config.max.request.size and the topic's max.message.bytes"));
        }
        return client && config.knows("buffer.memory") && bytes > config.bufferMemory()
                ? Optional.of(tooLarge(
                        bytes, "the producer's buffer.memory", config.bufferMemory(), "producers.config.buffer.memory"))
                : Optional.empty();
    }

    /** Returns why a topic with these settings would refuse the records, or empty if it may accept them. */
    public Optional<Problem> refusedByTopic(String topic, boolean compacted, @Nullable Integer maxMessageBytes) {
        if (compacted && !keyed()) {
            return Optional.of(
                    new Problem(
                            "spec.records.keys",
                            null,
                            "is required, because " + topic
                                    + " has cleanup.policy compact and refuses records without a key. Set records.keys.distribution"));
        }
        boolean mayCompress = config.compresses() || !config.knows("compression.type");
        long bytes = mayCompress ? BATCH_HEADER_BYTES + incompressibleBytes() : batchBytes();
        return maxMessageBytes != null && bytes > maxMessageBytes
                ? Optional.of(
                        tooLarge(bytes, "the max.message.bytes of " + topic, maxMessageBytes, "max.message.bytes"))
                : Optional.empty();
    }

    /** Returns a warning if the open batches do not fit the buffer. Each takes a full {@code batch.size}. */
    public Optional<Finding> bufferTooSmall(int partitions) {
        if (!workload.hasProducers() || !keyed() || !config.knows("batch.size", "buffer.memory")) {
            return Optional.empty();
        }
        RateCurve curve = new RateCurve(workload.timeline());
        double rate = workload.end() instanceof WindowEnd.UnderLoad
                ? requireNonNullElse(curve.meanRate(0, curve.end()), Double.POSITIVE_INFINITY)
                : Double.POSITIVE_INFINITY;
        double lingering = rate / workload.producers().count() * Math.max(1, config.number("linger.ms", 5)) / 1000;
        long batches = (long) Math.min(Math.min(partitions, workload.records().keyCount()), lingering);
        if (batches * config.batchSize() <= config.bufferMemory()) {
            return Optional.empty();
        }
        return Optional.of(new Finding(
                Reason.BufferTooSmall,
                "A producer fills batches for " + Decimals.exact((double) batches)
                        + " partitions at once, and at a batch.size of " + ByteSizes.brief((double) config.batchSize())
                        + " they do not fit its buffer.memory of " + ByteSizes.brief((double) config.bufferMemory()),
                "Raise producers.config.buffer.memory above " + ByteSizes.brief((double) batches * config.batchSize())
                        + ", or lower batch.size"));
    }

    private Problem tooLarge(long bytes, String limitName, long limit, String remedy) {
        RecordPlan records = workload.records();
        String field = records.sample() != null
                ? "sample"
                : records.avro() != null
                        ? "avro"
                        : records.file() != null ? "file" : records.sizes() != null ? "sizes" : "size";
        boolean one = field.equals("size");
        return new Problem(
                "spec.records." + field,
                one ? Integer.toString(valueBytes) : null,
                (one ? "needs " : "has a record that needs ") + Decimals.exact((double) bytes)
                        + " bytes with the overhead of its batch, and " + limitName + " is "
                        + Decimals.exact((double) limit) + ". Raise " + remedy + ", or use smaller records");
    }

    /** Returns the size of an uncompressed batch that holds one record. */
    private long batchBytes() {
        long record = 3 + contentBytes();
        return BATCH_HEADER_BYTES + varintBytes(record) + record;
    }

    /** Returns the size of a record's key, value and headers, including their length fields. */
    private long contentBytes() {
        RecordPlan records = workload.records();
        long headers = Stream.ofNullable(records.headers())
                .flatMap(List::stream)
                .mapToLong(header -> varintBytes(header.name().getBytes(UTF_8).length)
                        + varintBytes(requireNonNullElse(
                                header.size(),
                                requireNonNullElse(header.value(), "").getBytes(UTF_8).length)))
                .sum();
        return varintBytes(records.keyBytes())
                + records.keyBytes()
                + varintBytes(valueBytes)
                + (long) valueBytes
                + 1
                + headers
                + records.headerBytes()
                + (records.sizesKnown() && !workload.isPipeline() ? 0 : TrackingHeader.ENCODED_BYTES);
    }

    private long incompressibleBytes() {
        RecordPlan records = workload.records();
        boolean random = records.sizesKnown() && records.payload() == PayloadKind.Random;
        return random ? (long) valueBytes * records.randomPercent() / 100 : 0;
    }

    private boolean keyed() {
        return workload.records().mayHaveKeys();
    }

    private static int varintBytes(long value) {
        return Math.max(1, (Long.SIZE - Long.numberOfLeadingZeros(value << 1) + 6) / 7);
    }
}
