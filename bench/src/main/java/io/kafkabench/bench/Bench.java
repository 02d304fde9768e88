package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the load generators on each load, for several rounds, and prints the medians and their ranges. */
public final class Bench {
    private static final long BACKLOG_BYTES = 8L << 30;

    private final Broker broker;
    private final InputFolder files;
    private final int rounds;
    private final List<Tool> tools = Tool.installed();
    private final ResultTable results;

    private Bench(Broker broker, int rounds, ResultTable results) {
        this.broker = broker;
        this.files = new InputFolder(broker.folder().path());
        this.rounds = rounds;
        this.results = results;
    }

    public static void main(String[] args) throws Exception {
        String names = Load.ALL.stream().map(Load::name).collect(joining("|"));
        String line = String.join(" ", args);
        int rounds = line.matches("(.* )?\\d+") ? Integer.parseInt(args[args.length - 1]) : 3;
        if (line.matches("pacing( [1-9])?")) {
            System.out.println(new Timings(Broker.start()).pacing(rounds).text());
        } else if (line.matches("latency( [1-9])?")) {
            System.out.println(new Latencies(Broker.start()).compare(rounds).text());
        } else if (line.equals("plan")) {
            System.out.println(new Timings(Broker.start()).plan().text());
        } else if (line.matches("start( \\S+)?")) {
            System.out.println(new Timings(Broker.start())
                    .start(Stream.concat(
                                    Stream.of(Tool.LAUNCHER),
                                    Arrays.stream(args).skip(1))
                            .toList())
                    .text());
        } else if ((line + " ").matches("( |((" + names + ") )*([1-9]\\d? )?)")) {
            ResultTable results = new ResultTable();
            for (Load load : Load.ALL) {
                if (line.matches("\\d*") || List.of(args).contains(load.name())) {
                    // A broker that is deleting the last load's gigabytes can stop answering, so each load gets a new
                    // one.
                    try (Broker broker = Broker.start()) {
                        new Bench(broker, rounds, results).measure(load);
                    }
                }
            }
            System.out.println(results.table().text());
        } else {
            System.err.println(
                    "Usage: bench/run [" + names
                            + "]... [ROUNDS]\n       bench/run pacing|latency [ROUNDS]\n       bench/run plan\n       bench/run start [OTHER_LAUNCHER]");
            System.exit(2);
        }
    }

    private void measure(Load load) throws Exception {
        if (load.has(Load.Option.Consume)) {
            consume(load);
        } else {
            produce(load);
        }
    }

    /** The offsets count a tool's records, so tools that run at the same time need a topic each. */
    private void produce(Load load) throws Exception {
        Map<Tool, Broker.Topic> topics = new EnumMap<>(Tool.class);
        for (Tool tool : tools) {
            topics.put(
                    tool,
                    load.rate() == null && !topics.isEmpty()
                            ? requireNonNull(topics.get(Tool.Kafka))
                            : broker.shortRetentionTopic(load.partitions()));
        }
        for (int round = 0; round < rounds; round++) {
            try (Round current = new Round()) {
                for (var entry : topics.entrySet()) {
                    current.add(
                            entry.getKey(),
                            new ProcessSampler(
                                    entry.getKey()
                                            .command(
                                                    load,
                                                    broker,
                                                    entry.getValue().name(),
                                                    files),
                                    unused -> broker.records(entry.getValue()),
                                    Double.POSITIVE_INFINITY,
                                    load.rate() == null));
                }
                results.add(load, load.rate() == null ? current.inTurns() : current.together());
            }
        }
    }

    /** A consumer's record count is the bytes that it has read, divided by a record's size in the log. */
    private void consume(Load load) throws Exception {
        Broker.Topic topic = broker.topic(load.partitions());
        long records = BACKLOG_BYTES / load.size();
        ObjectNode fill = Tool.Batch.spec(Load.ALL.get(0), topic.name());
        fill.withObject("producers").put("records", records);
        new Timings(broker).run(Tool.LAUNCHER, fill);
        // On a virtual machine, the first read of a page can cost several times as much, and the fastest tool would pay
        // it all.
        new Timings(broker)
                .run(Tool.LAUNCHER, Tool.Batch.spec(load, topic.name()).put("repeat", 1));
        double logBytes = broker.bytes(topic);
        for (int round = 0; round < rounds; round++) {
            try (Round current = new Round()) {
                for (Tool tool : tools) {
                    current.add(
                            tool,
                            new ProcessSampler(
                                    tool.command(load, broker, topic.name(), files),
                                    sampler -> sampler.bytesRead() / logBytes * records,
                                    (double) records * (tool.rereads() ? Tool.READS : 1),
                                    true));
                }
                results.add(load, current.inTurns());
            }
        }
    }
}
