package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.output.Table;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Runs the load generators in turn on one broker, for several rounds, and prints the medians and their ranges. */
public final class Bench {
    private static final long BACKLOG_BYTES = 8L << 30;
    private static final List<Integer> SIZES = List.of(100, 1024);
    private static final int FEW_PARTITIONS = 12;
    private static final int MANY_PARTITIONS = 1200;

    private final Broker broker;
    private final int rounds;
    private final ResultTable results = new ResultTable();

    private Bench(Broker broker, int rounds) {
        this.broker = broker;
        this.rounds = rounds;
    }

    public static void main(String[] args) throws Exception {
        String what = args.length > 0 ? args[0] : "throughput";
        if (!String.join(" ", args).matches("|pacing|(throughput|produce|consume|partitions)( [1-9]\\d?)?")) {
            System.err.println("Usage: bench/run [throughput|produce|consume|partitions [ROUNDS] | pacing]");
            System.exit(2);
        } else if (what.equals("pacing")) {
            pacing();
        } else {
            Bench bench = new Bench(Broker.start(), args.length > 1 ? Integer.parseInt(args[1]) : 3);
            System.out.println((what.equals("partitions") ? bench.partitions() : bench.throughput(what)).text());
        }
    }

    private Table throughput(String what) throws Exception {
        List<Tool> tools = Arrays.stream(Tool.values())
                .filter(tool -> tool != Tool.Franz || Files.exists(Tool.FRANZ))
                .toList();
        for (int size : SIZES) {
            if (!what.equals("consume")) {
                produce(tools, Map.of(6, "Producing " + size + " B"), size);
            }
            if (!what.equals("produce")) {
                consume(tools, size);
            }
        }
        return results.table(List.of(
                Map.entry("To Kafka's", entry -> new Round.Entry(entry.task(), Tool.Kafka)),
                Map.entry("To franz-go", entry -> new Round.Entry(entry.task(), Tool.Franz))));
    }

    private Table partitions() throws Exception {
        String few = FEW_PARTITIONS + " partitions";
        produce(
                List.of(Tool.Kafka, Tool.Client, Tool.Batch),
                new TreeMap<>(Map.of(FEW_PARTITIONS, few, MANY_PARTITIONS, MANY_PARTITIONS + " partitions")),
                100);
        return results.table(List.of(Map.entry("To " + few, entry -> new Round.Entry(few, entry.tool()))));
    }

    /** Measures each tool as a producer. {@code tasks} maps each partition count to its title in the table. */
    private void produce(List<Tool> tools, Map<Integer, String> tasks, int size) throws Exception {
        List<Broker.Topic> topics = new ArrayList<>();
        for (int partitions : tasks.keySet()) {
            topics.add(broker.shortRetentionTopic(partitions));
        }
        for (int round = 0; round < rounds; round++) {
            try (Round current = new Round()) {
                for (Broker.Topic topic : topics) {
                    for (Tool tool : tools) {
                        current.add(
                                requireNonNull(tasks.get(topic.partitions())),
                                tool,
                                new ProcessSampler(
                                        tool.command(true, broker.address(), topic.name(), size),
                                        unused -> broker.records(topic),
                                        Double.POSITIVE_INFINITY));
                    }
                }
                results.add(current.run());
            }
        }
        broker.delete(topics);
    }

    /** Measures each tool as a consumer. Its record count is the bytes read divided by a record's size in the log. */
    private void consume(List<Tool> tools, int size) throws Exception {
        Broker.Topic topic = broker.topic(6);
        long records = BACKLOG_BYTES / size;
        ObjectNode fill = Tool.Batch.spec(broker.address(), topic.name(), size);
        fill.withObject("producers").put("records", records);
        runToEnd("produce", fill, ProcessBuilder.Redirect.DISCARD);
        double logBytes = broker.bytes(topic);
        for (int round = 0; round < rounds; round++) {
            try (Round current = new Round()) {
                for (Tool tool : tools) {
                    current.add(
                            "Consuming " + size + " B",
                            tool,
                            new ProcessSampler(
                                    tool.command(false, broker.address(), topic.name(), size),
                                    sampler -> sampler.bytesRead() / logBytes * records,
                                    (double) records));
                }
                results.add(current.run());
            }
            broker.dropGroup(Tool.GROUP);
        }
        broker.delete(List.of(topic));
    }

    private static void pacing() throws Exception {
        for (int rate : List.of(100, 10_000, 100_000)) {
            ObjectNode spec = Tool.Client.spec("localhost:1", "sink1", 100)
                    .put("warmup", "10s")
                    .put("duration", "10s");
            spec.withObject("producers").put("rate", rate);
            System.out.print("Lateness at " + Decimals.exact(rate) + " records/s: ");
            System.out.flush();
            runToEnd("pace", spec, ProcessBuilder.Redirect.INHERIT);
        }
    }

    private static void runToEnd(String role, JsonNode spec, ProcessBuilder.Redirect output) throws Exception {
        Process generator = new ProcessBuilder(
                        Tool.onItsOwnCore(Tool.java(Generator.class.getName(), Stream.of(role, spec.toString()))))
                .redirectOutput(output)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (generator.waitFor() != 0) {
            throw new IllegalStateException("The generator failed");
        }
    }
}
