package io.kafkabench.core.plan;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.core.spec.Spelling;
import io.kafkabench.protocol.Connection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists the client settings that the Batch engine supports, and refuses all others. */
public final class BatchEngineConfigs {
    private static final Pattern CONNECTION = Pattern.compile(
            "(ssl|sasl|security|reconnect|socket\\.connection)\\..*|client\\.id|bootstrap\\.servers|(send|receive)\\.buffer\\.bytes|request\\.timeout\\.ms|retry\\.backoff\\.ms|connections\\.max\\.idle\\.ms|metadata\\.max\\.age\\.ms");
    private static final List<String> PRODUCER = List.of(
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
    private static final List<String> CONSUMER = List.of(
            "fetch.min.bytes", "fetch.max.bytes", "fetch.max.wait.ms", "max.partition.fetch.bytes", "check.crcs");

    private BatchEngineConfigs() {}

    public static boolean isSupported(String key) {
        return CONNECTION.matcher(key).matches() || PRODUCER.contains(key) || CONSUMER.contains(key);
    }

    static void check(Workload workload, Connection connection, FieldParser fields) {
        if (workload.engine() != EngineKind.Batch) {
            return;
        }
        fields.forbid("producers.transaction", workload.producers().transaction(), "needs engine: Client");
        check(
                "kafka.config",
                connection.config(),
                Stream.concat(PRODUCER.stream(), CONSUMER.stream()).toList(),
                fields);
        check("producers.config", workload.producers().config(), PRODUCER, fields);
        check("consumers.config", workload.consumers().config(), CONSUMER, fields);
    }

    private static void check(String field, Map<String, String> config, List<String> known, FieldParser fields) {
        config.keySet().stream()
                .filter(key -> !known.contains(key) && !CONNECTION.matcher(key).matches())
                .forEach(key -> fields.refuse(
                        field + "." + key,
                        null,
                        "is not a setting of engine: Batch; use engine: Client, or " + Spelling.suggest(key, known)));
    }
}
