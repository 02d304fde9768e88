package io.kafkabench.protocol.client;

import java.util.List;
import java.util.regex.Pattern;

/** Lists the client settings that the Batch engine supports. */
public final class BatchEngineConfigs {
    private static final Pattern CONNECTION = Pattern.compile(
            "(ssl|sasl|security|reconnect|socket\\.connection)\\..*|client\\.id|bootstrap\\.servers|(send|receive)\\.buffer\\.bytes|request\\.timeout\\.ms|retry\\.backoff\\.ms|connections\\.max\\.idle\\.ms|metadata\\.max\\.age\\.ms");
    public static final List<String> PRODUCER = List.of(
            "acks",
            "batch.size",
            "linger.ms",
            "buffer.memory",
            "max.in.flight.requests.per.connection",
            "max.request.size",
            "compression.type",
            "compression.gzip.level",
            "compression.lz4.level",
            "compression.zstd.level",
            "enable.idempotence",
            "retries",
            "delivery.timeout.ms");
    public static final List<String> CONSUMER = List.of(
            "fetch.min.bytes", "fetch.max.bytes", "fetch.max.wait.ms", "max.partition.fetch.bytes", "check.crcs");

    private BatchEngineConfigs() {}

    public static boolean isSupported(String key) {
        return isOfTheConnection(key) || PRODUCER.contains(key) || CONSUMER.contains(key);
    }

    public static boolean isOfTheConnection(String key) {
        return CONNECTION.matcher(key).matches();
    }
}
