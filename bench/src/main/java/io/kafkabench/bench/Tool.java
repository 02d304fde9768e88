package io.kafkabench.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** The load generators that are compared. Each is given the same settings in its own syntax. */
enum Tool {
    Kafka,
    Franz,
    Client,
    Batch;

    static final Path FRANZ = Path.of("bench/target/franz");

    /** The consumer group that the Client and Batch engines join. */
    static final String GROUP = "bench-bench-s0-g0";

    private static final Map<String, String> PRODUCER =
            Map.of("acks", "1", "batch.size", "65536", "linger.ms", "3", "buffer.memory", "67108864");

    /** The defaults of kafka-consumer-perf-test. */
    private static final Map<String, String> CONSUMER =
            Map.of("check.crcs", "false", "receive.buffer.bytes", "2097152");

    private static final String ENDLESS = "100000000000";

    /** Returns the tool's command line. The topic's name must contain its partition count. */
    List<String> command(boolean produce, String server, String topic, int size) {
        String role = produce ? "produce" : "consume";
        return switch (this) {
            case Franz -> List.of(FRANZ.toString(), role, server, topic, Integer.toString(size));
            case Client, Batch ->
                java(
                        Generator.class.getName(),
                        Stream.of(role, spec(server, topic, size).toString()));
            case Kafka ->
                java(
                        "org.apache.kafka.tools." + (produce ? "Producer" : "Consumer") + "Performance",
                        Stream.concat(
                                Stream.of("--bootstrap-server", server, "--topic", topic, "--num-records", ENDLESS),
                                produce
                                        ? Stream.concat(
                                                Stream.of(
                                                        "--throughput",
                                                        "-1",
                                                        "--record-size",
                                                        Integer.toString(size),
                                                        "--command-property"),
                                                PRODUCER.entrySet().stream().map(Object::toString))
                                        : Stream.of("--group", UUID.randomUUID().toString(), "--timeout", "600000")));
        };
    }

    ObjectNode spec(String server, String topic, int size) {
        return Documents.JSON.valueToTree(Map.of(
                "kafka",
                Map.of("bootstrapServers", server, "namePrefix", "bench-"),
                "engine",
                name(),
                "topic",
                Map.of("existing", List.of(topic)),
                "records",
                Map.of("size", size),
                "producers",
                Map.of("rate", "Unlimited", "config", PRODUCER),
                "consumers",
                Map.of("config", CONSUMER),
                "warmup",
                "0s",
                "duration",
                "1d",
                "limits",
                Map.of("maxBytes", "100TiB")));
    }

    /** Pins the command to core 1. The broker runs on core 0. */
    static List<String> onItsOwnCore(List<String> command) {
        return Stream.concat(Stream.of("taskset", "-c", "1"), command.stream()).toList();
    }

    /** Returns a java command whose compiler threads never exit, so that their CPU time can be counted separately. */
    static List<String> java(String main, Stream<String> args) {
        return Stream.concat(
                        Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-Xmx512m",
                                "-XX:-UseDynamicNumberOfCompilerThreads",
                                main),
                        args)
                .toList();
    }
}
