package io.kafkabench.core.plan;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.protocol.Connection;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * The settings of one kind of Kafka client, with Kafka's defaults for the few that the plan depends on.
 *
 * @param complete false if a client file, which only a worker can read, may set more
 */
public record ClientConfig(Map<String, String> settings, boolean complete) {
    private static final int MAX_POLL_RECORDS = 500;
    private static final Duration WORK_PER_POLL = Duration.ofSeconds(1);

    /** The consumer decompresses all the records of a poll before it returns any. */
    static final long BYTES_PER_POLL = 32 * ByteSizes.MIB;

    /** What the spec says: {@code own} over {@code kafka.config}. */
    public static ClientConfig of(Map<String, String> own, Connection connection) {
        Map<String, String> settings = new HashMap<>(connection.config());
        settings.putAll(own);
        return new ClientConfig(settings, connection.configFile() == null);
    }

    public static ClientConfig effective(Map<String, String> settings) {
        return new ClientConfig(settings, true);
    }

    /** The default of {@code max.poll.records}. It is lower than Kafka's where a poll would take too long or too much memory. */
    public static long defaultPollRecords(Workload workload, int recordBytes) {
        long byTime = WORK_PER_POLL.toNanos()
                / Math.max(1, workload.longestProcessingTime().toNanos());
        return Math.max(1, Math.min(MAX_POLL_RECORDS, Math.min(byTime, BYTES_PER_POLL / Math.max(1, recordBytes))));
    }

    /** True if the value of these settings is certain. */
    public boolean knows(String... keys) {
        return complete || Arrays.stream(keys).allMatch(settings::containsKey);
    }

    public String text(String key, String fallback) {
        return settings.getOrDefault(key, fallback).strip().toLowerCase(Locale.ROOT);
    }

    /** A value that is not a number reads as the default. The Kafka client refuses it, in the worker. */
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

    public long maxRequestSize() {
        return number("max.request.size", ByteSizes.MIB);
    }
}
