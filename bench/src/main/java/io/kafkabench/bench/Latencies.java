package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.cli.output.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Compares the end-to-end latency that each tool reports for the same light load, to show what the tool itself adds. */
record Latencies(Broker broker) {
    static final int RATE = 1000;
    static final int WARMUP_RECORDS = 25 * RATE;
    static final int MEASURED_RECORDS = 8 * RATE;

    /** The other tools print a line for each record, with this and the nanoseconds. */
    static final String SAMPLE = "latency ";

    private static final int SIZE = 100;
    private static final Map<String, String> PRODUCER =
            Map.of("acks", "1", "linger.ms", "0", "enable.idempotence", "false");

    /** Our engines' percentiles count from when a record was due. Means can be subtracted, so that one counts from the send for all. */
    private record Reading(double p50Ms, double p99Ms, double meanFromSendMs) {}

    Table compare(int rounds) throws Exception {
        List<Map<Tool, Reading>> all = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            Map<Tool, Reading> readings = new EnumMap<>(Tool.class);
            for (Tool tool : Tool.installed()) {
                readings.put(tool, measure(tool, broker.topic(1).name()));
            }
            System.err.println(readings);
            all.add(readings);
        }
        List<ToDoubleFunction<Reading>> columns = List.of(Reading::p50Ms, Reading::p99Ms, Reading::meanFromSendMs);
        return new Table(
                List.of(
                        "Tool",
                        "p50 in ms",
                        "To Kafka's",
                        "p99 in ms",
                        "To Kafka's",
                        "Mean from the send",
                        "To Kafka's"),
                Tool.installed().stream()
                        .map(tool -> Stream.concat(
                                        Stream.of(tool.name()),
                                        columns.stream()
                                                .flatMap(column -> Stream.of(
                                                        ResultTable.spread(all.stream()
                                                                .map(round -> requireNonNull(round.get(tool)))
                                                                .mapToDouble(column)),
                                                        ResultTable.spread(all.stream()
                                                                .mapToDouble(round -> column.applyAsDouble(
                                                                                requireNonNull(round.get(tool)))
                                                                        / column.applyAsDouble(requireNonNull(
                                                                                round.get(Tool.Kafka))))))))
                                .toList())
                        .toList());
    }

    private Reading measure(Tool tool, String topic) throws Exception {
        int records = WARMUP_RECORDS + MEASURED_RECORDS;
        return switch (tool) {
            case Kafka ->
                ofSamples(Timings.call(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-Dkafkabench.log.level=error",
                        "org.apache.kafka.tools.EndToEndLatency",
                        "--bootstrap-server",
                        broker.address(),
                        "--topic",
                        topic,
                        "--num-records",
                        Integer.toString(records),
                        "--producer-acks",
                        "1",
                        "--record-size",
                        Integer.toString(SIZE),
                        "--command-config",
                        new InputFolder(broker.folder().path())
                                .properties(Map.of("interceptor.classes", RoundTripTimer.class.getName()))
                                .toString()));
            case Franz ->
                ofSamples(Timings.call(
                        Tool.FRANZ.toString(),
                        "-server=" + broker.address(),
                        "-topic=" + topic,
                        "-rate=" + RATE,
                        "-round-trips=" + records));
            case Client, Batch -> ofEngine(tool, topic);
        };
    }

    private Reading ofEngine(Tool engine, String topic) throws Exception {
        ObjectNode spec = JsonNodeFactory.instance
                .objectNode()
                .put("engine", engine.name())
                .put("warmup", WARMUP_RECORDS / RATE + "s")
                .put("duration", MEASURED_RECORDS / RATE + "s");
        spec.putObject("topic").putArray("existing").add(topic);
        spec.putObject("records").put("size", SIZE);
        spec.putObject("producers").put("rate", RATE).set("config", Documents.JSON.valueToTree(PRODUCER));
        JsonNode results = new Timings(broker).run(Tool.LAUNCHER, spec).path("results");
        return new Reading(
                results.at("/endToEndLatency/p50Ms").asDouble(),
                results.at("/endToEndLatency/p99Ms").asDouble(),
                results.at("/endToEndLatency/meanMs").asDouble()
                        - results.at("/sendDelay/meanMs").asDouble());
    }

    private static Reading ofSamples(String printed) {
        double[] millis = printed.lines()
                .filter(line -> line.startsWith(SAMPLE))
                .skip(WARMUP_RECORDS)
                .mapToDouble(line -> Long.parseLong(line.substring(SAMPLE.length())) / 1e6)
                .sorted()
                .toArray();
        return new Reading(
                millis[millis.length / 2],
                millis[millis.length * 99 / 100],
                Arrays.stream(millis).average().orElseThrow());
    }
}
