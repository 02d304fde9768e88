package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.plan.Connection;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.output.Table;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.connect.Mounts;
import io.kafkabench.worker.topics.Deletion;
import io.kafkabench.worker.topics.TopicSetup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** Runs the generators in turn, several times over, on one broker, and prints the medians with their ranges. */
public final class Bench {
    private static final long BACKLOG_BYTES = 8L << 30;

    private final EmbeddedKafka kafka;
    private final Admin admin;
    private final Map<String, Map<Tool, List<Meter.Reading>>> readings = new LinkedHashMap<>();

    private Bench(EmbeddedKafka kafka, Admin admin) {
        this.kafka = kafka;
        this.admin = admin;
    }

    public static void main(String[] args) throws Exception {
        String what = args.length > 0 ? args[0] : "throughput";
        int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 3;
        if (what.equals("pacing")) {
            pacing();
            return;
        }
        Map<String, String> settings = Map.of(
                "log.retention.check.interval.ms",
                "500",
                "log.segment.delete.delay.ms",
                "0",
                "socket.receive.buffer.bytes",
                "-1",
                "socket.send.buffer.bytes",
                "-1",
                "log.index.size.max.bytes",
                "1000000");
        try (EmbeddedKafka kafka = EmbeddedKafka.start(
                        new EmbeddedKafka.Options("127.0.0.1", 0, 1, broker -> broker.putAll(settings), List.of()),
                        () -> false);
                Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
            Bench bench = new Bench(kafka, admin);
            if (what.equals("partitions")) {
                for (int partitions : List.of(12, 1200)) {
                    bench.produce(List.of(Tool.Kafka, Tool.Client, Tool.Batch), partitions, 100, rounds);
                }
            } else {
                List<Tool> tools = Arrays.stream(Tool.values())
                        .filter(tool -> tool != Tool.Franz || Files.exists(Tool.FRANZ))
                        .toList();
                for (int size : List.of(100, 1024)) {
                    bench.produce(tools, 6, size, rounds);
                    bench.consume(tools, size, rounds);
                }
            }
            bench.readings.forEach(
                    (title, byTool) -> System.out.println(table(title, byTool).text()));
        }
    }

    private static void pacing() throws Exception {
        for (int rate : List.of(100, 10_000, 100_000)) {
            ObjectNode spec = Tool.Client.spec("localhost:1", "sink1", 100)
                    .put("warmup", "3s")
                    .put("duration", "8s");
            spec.withObject("producers").put("rate", rate);
            System.out.print("Lateness at " + Decimals.exact(rate) + " records/s: ");
            System.out.flush();
            toItsEnd("pace", spec, ProcessBuilder.Redirect.INHERIT);
        }
    }

    /** Retention keeps the log in the page cache, so that the disk is not what is measured. */
    private void produce(List<Tool> tools, int partitions, int size, int rounds) throws Exception {
        String topic = "written" + partitions;
        admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1)
                        .configs(Map.of(
                                "segment.bytes", "67108864", "retention.bytes", "1", "file.delete.delay.ms", "0"))))
                .all()
                .get();
        for (int round = 0; round < rounds; round++) {
            for (Tool tool : tools) {
                double before = records(topic, partitions);
                try (Meter meter = new Meter(tool.command(true, kafka.bootstrapServers(), topic, size))) {
                    note(
                            "Producing " + size + " bytes, " + partitions + " partitions",
                            tool,
                            meter.measure(() -> records(topic, partitions) - before, Double.MAX_VALUE));
                }
            }
        }
        admin.deleteTopics(List.of(topic)).all().get();
    }

    /** A consumer's progress is the bytes that it has read from its sockets, over the bytes that a record takes in the log. */
    private void consume(List<Tool> tools, int size, int rounds) throws Exception {
        String topic = "read6";
        admin.createTopics(List.of(new NewTopic(topic, 6, (short) 1).configs(Map.of("file.delete.delay.ms", "0"))))
                .all()
                .get();
        long records = BACKLOG_BYTES / size;
        ObjectNode fill = Tool.Batch.spec(kafka.bootstrapServers(), topic, size);
        fill.withObject("producers").put("records", records);
        toItsEnd("produce", fill, ProcessBuilder.Redirect.DISCARD);
        double logBytes = admin.describeLogDirs(List.of(0)).allDescriptions().get().values().stream()
                .flatMap(dirs -> dirs.values().stream())
                .flatMap(dir -> dir.replicaInfos().entrySet().stream())
                .filter(replica -> replica.getKey().topic().equals(topic))
                .mapToLong(replica -> replica.getValue().size())
                .sum();
        for (int round = 0; round < rounds; round++) {
            for (Tool tool : tools) {
                try (Meter meter = new Meter(tool.command(false, kafka.bootstrapServers(), topic, size))) {
                    note(
                            "Consuming " + size + " bytes",
                            tool,
                            meter.measure(() -> meter.bytesRead() / logBytes * records, (double) records));
                }
                // The group is dropped with its dead member, so that the next round starts from the beginning and waits
                // for no one.
                Deletion.run(
                        new Connection(kafka.bootstrapServers(), null, null, null, Map.of()),
                        new Mounts(Path.of(".")),
                        new KafkaObjects(List.of(), List.of("bench-bench-s0-g0")));
            }
        }
        admin.deleteTopics(List.of(topic)).all().get();
    }

    private static void toItsEnd(String role, JsonNode spec, ProcessBuilder.Redirect output) throws Exception {
        List<String> command = Stream.concat(
                        Stream.of("taskset", "-c", "1"),
                        Tool.java(Generator.class.getName(), Stream.of(role, spec.toString())).stream())
                .toList();
        if (new ProcessBuilder(command)
                        .redirectOutput(output)
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start()
                        .waitFor()
                != 0) {
            throw new IllegalStateException("The generator failed");
        }
    }

    private double records(String topic, int partitions) {
        return Arrays.stream(TopicSetup.offsets(
                        admin,
                        IntStream.range(0, partitions)
                                .mapToObj(i -> new TopicPartition(topic, i))
                                .toList(),
                        OffsetSpec.latest(),
                        Waiter.UNSTOPPABLE,
                        Waiter.in(Duration.ofMinutes(1))))
                .sum();
    }

    private void note(String title, Tool tool, Meter.Reading reading) {
        System.err.println(title + ", " + tool + ": " + Decimals.brief(reading.recordsPerCpuSecond())
                + " records per CPU-second, " + Decimals.brief(reading.recordsPerSecond()) + " a second");
        readings.computeIfAbsent(title, unused -> new EnumMap<>(Tool.class))
                .computeIfAbsent(tool, unused -> new ArrayList<>())
                .add(reading);
    }

    private static Table table(String title, Map<Tool, List<Meter.Reading>> byTool) {
        BiFunction<Tool, Tool, String> ratio = (tool, other) -> !byTool.containsKey(other)
                ? "-"
                : Decimals.brief(median(requireNonNull(byTool.get(tool)), Meter.Reading::recordsPerCpuSecond)
                                / median(requireNonNull(byTool.get(other)), Meter.Reading::recordsPerCpuSecond))
                        + "x";
        return new Table(
                List.of(title, "M records/s", "M per CPU-second", "To Kafka's", "To franz-go", "Peak memory"),
                byTool.entrySet().stream()
                        .map(each -> List.of(
                                each.getKey().name(),
                                millions(each.getValue(), Meter.Reading::recordsPerSecond),
                                millions(each.getValue(), Meter.Reading::recordsPerCpuSecond),
                                ratio.apply(each.getKey(), Tool.Kafka),
                                ratio.apply(each.getKey(), Tool.Franz),
                                ByteSizes.brief(median(each.getValue(), Meter.Reading::peakBytes))))
                        .toList());
    }

    private static String millions(List<Meter.Reading> readings, ToDoubleFunction<Meter.Reading> figure) {
        DoubleSummaryStatistics all = readings.stream().mapToDouble(figure).summaryStatistics();
        return Decimals.brief(median(readings, figure) / 1e6) + " (" + Decimals.brief(all.getMin() / 1e6) + " to "
                + Decimals.brief(all.getMax() / 1e6) + ")";
    }

    private static double median(List<Meter.Reading> readings, ToDoubleFunction<Meter.Reading> figure) {
        double[] sorted = readings.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
