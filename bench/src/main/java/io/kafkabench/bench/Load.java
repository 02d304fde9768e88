package io.kafkabench.bench;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One row of the comparison, which every tool runs with the same settings.
 *
 * @param name what selects it on the command line
 * @param rate in records per second, or null for as fast as possible
 */
record Load(
        String name,
        String title,
        int size,
        int partitions,
        @Nullable Integer rate,
        Set<Option> options) {
    static final int KEYS = 10_000;

    enum Option {
        Consume,
        Keys,
        AcksAll,
        Lz4,
        Zstd,
        Tls
    }

    static final List<Load> ALL = List.of(
            flatOut("plain", "Flat out"),
            new Load("large", "Flat out, 1 KiB", 1024, 6, null, Set.of()),
            new Load("partitions", "1,200 partitions", 100, 1200, null, Set.of()),
            flatOut("keys", "With keys", Option.Keys),
            flatOut("acks", "acks=all, idempotent", Option.AcksAll),
            flatOut("lz4", "lz4", Option.Lz4),
            flatOut("zstd", "zstd", Option.Zstd),
            flatOut("tls", "TLS", Option.Tls),
            new Load("rate", "At 100,000/s", 100, 6, 100_000, Set.of()),
            flatOut("consume", "Consuming", Option.Consume));

    private static Load flatOut(String name, String title, Option... options) {
        return new Load(name, title, 100, 6, null, Set.of(options));
    }

    boolean has(Option option) {
        return options.contains(option);
    }

    String codec() {
        return has(Option.Lz4) ? "lz4" : has(Option.Zstd) ? "zstd" : "none";
    }

    /** Returns the settings of the tools that use Kafka's names for them. A consumer's are those of kafka-consumer-perf-test. */
    Map<String, String> clientSettings() {
        return has(Option.Consume)
                ? Map.of("check.crcs", "false", "receive.buffer.bytes", "2097152")
                : Map.of(
                        "acks",
                        has(Option.AcksAll) ? "all" : "1",
                        "enable.idempotence",
                        Boolean.toString(has(Option.AcksAll)),
                        "batch.size",
                        "65536",
                        "linger.ms",
                        "3",
                        "buffer.memory",
                        "67108864",
                        "compression.type",
                        codec());
    }
}
