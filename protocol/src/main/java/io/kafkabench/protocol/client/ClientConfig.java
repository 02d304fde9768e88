package io.kafkabench.protocol.client;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Holds the settings of one kind of Kafka client, with Kafka's defaults for the few that the plan depends on.
 *
 * @param complete false if a client properties file, which only a worker can read, may add more settings
 */
public record ClientConfig(Map<String, String> settings, boolean complete) {
    private static final int MAX_POLL_RECORDS = 500;
    private static final Duration WORK_PER_POLL = Duration.ofSeconds(1);

    /** A share group's members lock the records that they poll, and a partition has only 2,000 locks by default. */
    private static final Duration WORK_PER_SHARE_POLL = Duration.ofMillis(100);

    private static final int SHARE_RECORDS_IN_FLIGHT = 1000;

    /** Limits the size of a poll, because the consumer decompresses all its records before it returns any. */
    public static final long BYTES_PER_POLL = 32 * ByteSizes.MIB;

    /** Returns the settings in the spec, where {@code own} overrides {@code kafka.config}. */
    public static ClientConfig of(Map<String, String> own, Connection connection) {
        Map<String, String> settings = new HashMap<>(connection.config());
        settings.putAll(own);
        return new ClientConfig(settings, connection.configFile() == null);
    }

    public static ClientConfig effective(Map<String, String> settings) {
        return new ClientConfig(settings, true);
    }

    /** Returns the default {@code max.poll.records}: Kafka's, or less if a poll would be too slow or too large. */
    public static long defaultPollRecords(Workload workload, int recordBytes) {
        long processingNanos = workload.longestProcessingTime().toNanos();
        long byTime = !workload.isShare() || processingNanos == 0
                ? WORK_PER_POLL.toNanos() / Math.max(1, processingNanos)
                : Math.min(
                        WORK_PER_SHARE_POLL.toNanos() / processingNanos,
                        SHARE_RECORDS_IN_FLIGHT / workload.consumers().perGroup());
        return Math.max(1, Math.min(MAX_POLL_RECORDS, Math.min(byTime, BYTES_PER_POLL / Math.max(1, recordBytes))));
    }

    /** Returns true if the values of these settings are certain, because no unread file can change them. */
    public boolean knows(String... keys) {
        return complete || Arrays.stream(keys).allMatch(settings::containsKey);
    }

    public String text(String key, String fallback) {
        return settings.getOrDefault(key, fallback).strip().toLowerCase(Locale.ROOT);
    }

    /** Returns the fallback for a value that is not a number. The Kafka client refuses it later, in the worker. */
    public long number(String key, long fallback) {
        String text = text(key, "");
        return text.matches("\\d{1,12}") ? Long.parseLong(text) : fallback;
    }

    public String acks() {
        return text("acks", "all").replace("-1", "all");
    }

    public boolean compresses() {
        return !text("compression.type", "none").equals("none");
    }

    public long batchSize() {
        return number("batch.size", 16_384);
    }

    public long bufferMemory() {
        return number("buffer.memory", 32 * ByteSizes.MIB);
    }

    public long fetchMaxWaitMs() {
        return number("fetch.max.wait.ms", 500);
    }

    /** Returns true if a consumer of this workload gets less than {@code fetch.min.bytes} in the time that a fetch may wait. */
    public boolean fetchStaysOpen(Workload workload) {
        return workload.end() instanceof WindowEnd.UnderLoad
                && workload.timeline().spans().stream()
                        .anyMatch(span -> span.rate() != null
                                && number("fetch.min.bytes", 1)
                                        > Math.max(
                                                1,
                                                span.rate()
                                                        * workload.records().meanBytes()
                                                        / workload.consumers().perGroup()
                                                        * fetchMaxWaitMs()
                                                        / 1000));
    }

    public boolean limitsShareRecords() {
        return text(ShareSettings.ACQUIRE_MODE, "").equals("record_limit");
    }

    public long maxRequestSize() {
        return number("max.request.size", ByteSizes.MIB);
    }

    /** Returns how long a record may wait in this producer's batch and its transaction before Kafka has a part in its latency. */
    public Duration heldInProducer(Workload workload) {
        return requireNonNullElse(workload.producers().transaction(), Duration.ZERO)
                .plusMillis(number("linger.ms", 0));
    }

    /** Returns a producer's cap on unacknowledged records. Only tiny or very compressible records reach it. */
    public static long maxUnacknowledged(long bufferBytes, int recordBytes, boolean compressed) {
        return Math.max(1000, Math.min(bufferBytes / 64, bufferBytes / recordBytes * (compressed ? 4 : 1) + 1));
    }
}
