package io.kafkabench.bench;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/** The load generators that are compared. Each is given the same load in its own syntax. */
enum Tool {
    Kafka,
    Franz,
    Client,
    Batch;

    static final Path FRANZ = Path.of("bench/target/franz");
    static final String LAUNCHER = "./kafkabench";

    private static final String ENDLESS = "100000000000";
    static final int READS = 20;

    static List<Tool> installed() {
        return Arrays.stream(values())
                .filter(tool -> tool != Franz || Files.exists(FRANZ))
                .toList();
    }

    /** Returns the tool's command line, and writes the files that it needs. */
    List<String> command(Load load, Broker broker, String topic, InputFolder files) throws IOException {
        String server = load.has(Load.Option.Tls) ? broker.tlsAddress() : broker.address();
        Map<String, String> security = !load.has(Load.Option.Tls)
                ? Map.of()
                : Map.of(
                        "security.protocol",
                        "SSL",
                        "ssl.truststore.type",
                        "PEM",
                        "ssl.truststore.location",
                        broker.certificate().toString());
        return switch (this) {
            case Kafka -> kafka(load, server, topic, security, files);
            case Franz ->
                List.of(
                        FRANZ.toString(),
                        "-server=" + server,
                        "-topic=" + topic,
                        "-consume=" + load.has(Load.Option.Consume),
                        "-values=" + files.values(load),
                        "-keys=" + (load.has(Load.Option.Keys) ? Load.KEYS : 0),
                        "-rate=" + requireNonNullElse(load.rate(), 0),
                        "-idempotent=" + load.has(Load.Option.AcksAll),
                        "-codec=" + load.codec(),
                        "-ca=" + (load.has(Load.Option.Tls) ? broker.certificate() : ""));
            case Client, Batch ->
                List.of(
                        LAUNCHER,
                        "run",
                        files.benchmark(spec(load, topic)).toString(),
                        "--bootstrap-server",
                        server,
                        "--command-config",
                        files.properties(security).toString());
        };
    }

    private static List<String> kafka(
            Load load, String server, String topic, Map<String, String> security, InputFolder files)
            throws IOException {
        boolean consumes = load.has(Load.Option.Consume);
        Map<String, String> settings = new TreeMap<>(security);
        settings.putAll(load.clientSettings());
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-Dkafkabench.log.level=error",
                "org.apache.kafka.tools." + (consumes ? "Consumer" : "Producer") + "Performance",
                "--bootstrap-server",
                server,
                "--topic",
                topic,
                "--num-records",
                ENDLESS,
                "--command-config",
                files.properties(settings).toString()));
        command.addAll(
                consumes
                        ? List.of("--group", UUID.randomUUID().toString(), "--timeout", "600000")
                        : List.of(
                                "--throughput",
                                Integer.toString(requireNonNullElse(load.rate(), -1)),
                                "--payload-file",
                                files.values(load).toString()));
        if (load.has(Load.Option.Keys)) {
            command.addAll(List.of("--key-distribution", "random", "--record-key-range", Integer.toString(Load.KEYS)));
        }
        return command;
    }

    ObjectNode spec(Load load, String topic) {
        ObjectNode spec =
                JsonNodeFactory.instance.objectNode().put("engine", name()).put("duration", "1h");
        spec.putObject("topic").putArray("existing").add(topic);
        JsonNode settings = Documents.JSON.valueToTree(load.clientSettings());
        if (load.has(Load.Option.Consume)) {
            spec.putObject("producers").put("count", 0);
            spec.putObject("consumers").set("config", settings);
            return rereads() ? spec.put("repeat", READS) : spec;
        }
        spec.put("warmup", "0s").putObject("limits").put("maxBytes", "100TiB");
        spec.putObject("producers")
                .put("rate", load.rate() == null ? "Unlimited" : load.rate().toString())
                .set("config", settings);
        spec.putObject("consumers").put("groups", 0);
        ObjectNode records = spec.putObject("records")
                .put("size", load.size())
                .put("payload", load.codec().equals("none") ? "Random" : "Json");
        if (load.has(Load.Option.Keys)) {
            records.putObject("keys").put("distribution", "Uniform").put("count", Load.KEYS);
        }
        return spec;
    }

    /** Returns true if the tool would read a whole topic before its JIT compiler is done, and so reads it again and again. */
    boolean rereads() {
        return this == Batch;
    }

    /** Pins the command to core 1. The broker runs on core 0. */
    static List<String> onItsOwnCore(List<String> command) {
        return Stream.concat(Stream.of("taskset", "-c", "1"), command.stream()).toList();
    }
}
