package io.kafkabench.cli.importer;

import io.kafkabench.api.spec.ConsumerType;
import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.KeysSpec;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.input.InputFiles;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Imports a command line of kafka-producer-perf-test, kafka-consumer-perf-test or kafka-e2e-latency. */
public final class PerfToolImporter {

    /** kafka-e2e-latency has one record in flight at a time. At this rate, records seldom overlap here either. */
    private static final int PROBES_PER_SECOND = 100;

    private static final List<String> CODECS = List.of("none", "gzip", "snappy", "lz4");

    /** The tools send random capital letters, so 4.7 of each byte's 8 bits are random. */
    private static final int LETTERS_PERCENT = 59;

    private final Source args;
    private final ImportedBenchmark out;
    private final Map<String, String> settings = new TreeMap<>();

    private PerfToolImporter(Source args, String kind) {
        this.args = args;
        this.out = new ImportedBenchmark(args.text("--topic", "") + "-" + kind);
    }

    public static ImportedBenchmark read(List<String> words) {
        PerfCommand command = PerfCommand.find(words);
        Source args = new Source("perf-test", PerfFlags.parse(command));
        if (!args.node("--topic").isTextual()) {
            throw args.invalid("--topic", "is required; topics cannot be picked by a pattern here");
        }
        boolean consumes =
                command.tool() == PerfCommand.Tool.Consumer || command.tool() == PerfCommand.Tool.ShareConsumer;
        PerfToolImporter test = new PerfToolImporter(
                args, command.tool() == PerfCommand.Tool.EndToEnd ? "latency" : consumes ? "consume" : "produce");
        test.topics();
        test.connection();
        switch (command.tool()) {
            case Producer -> test.producer();
            case Consumer -> test.consumer();
            case ShareConsumer -> test.shareConsumer();
            case EndToEnd -> test.endToEnd();
        }
        test.out.settings(
                command.tool() == PerfCommand.Tool.EndToEnd ? "kafka" : consumes ? "consumers" : "producers",
                test.settings);
        args.noteUnusedFields(test.out);
        return test.out;
    }

    private void topics() {
        String names = args.text("--topic", "");
        if (ShellWords.hasVariable(names)) {
            throw args.invalid("--topic", "is a variable or a placeholder; write the topic's name in its place");
        }
        out.set("topic.existing", List.of(names.split(",", -1)));
    }

    private void connection() {
        String file = args.text("--command-config", "");
        if (file.equals("-") || new File(file).exists()) {
            settings.putAll(InputFiles.properties(file));
        } else if (!file.isEmpty()) {
            out.useClientFile(file);
        }
        settings.putAll(args.pairs(PerfFlags.PROPERTY));
        if (args.has("--bootstrap-server")) {
            settings.put("bootstrap.servers", args.text("--bootstrap-server", ""));
        }
    }

    private void endToEnd() {
        long records = args.positive("--num-records");
        out.set("producers.rate", PROBES_PER_SECOND);
        out.setRecords(records, PROBES_PER_SECOND);
        out.set("records.size", args.positive("--record-size"));
        out.set("records.randomPercent", LETTERS_PERCENT);
        out.set("warmup", "0s");
        out.settings("producers", Map.of("acks", args.text("--producer-acks", "all"), "linger.ms", "0"));
        out.settings("consumers", Map.of("fetch.max.wait.ms", "0"));
        out.note(
                "That tool sends each record when the last has arrived. Here " + PROBES_PER_SECOND
                        + " are sent per second, so that a stall counts against every record that it delays. Compare that tool's latency with endToEndLatency");
    }

    /** Imports the flags of the producer tool before Kafka 0.10, which had threads and no rate limit. */
    private void oldProducerFlags() {
        if (args.has("--threads")) {
            out.set("producers.count", args.positive("--threads"));
        }
        if (args.has("--request-num-acks")) {
            settings.put("acks", args.text("--request-num-acks", ""));
        }
        if (args.has("--compression-codec")) {
            long codec = args.number("--compression-codec", 0);
            if (codec >= CODECS.size()) {
                throw args.invalid("--compression-codec", "must be from 0 to 3");
            }
            settings.put("compression.type", CODECS.get((int) codec));
        }
    }

    private void producer() {
        oldProducerFlags();
        double rate = args.decimal("--throughput", -1);
        if (rate == 0) {
            throw args.invalid("--throughput", "must be above 0, or -1 for no limit; at 0 that tool sends nothing");
        }
        if (rate < 0) {
            out.set("producers.rate", "Unlimited");
        } else {
            out.setRate("producers.rate", rate);
        }
        long warmup = args.number("--warmup-records", 0);
        out.setRecords(args.positive("--num-records") - warmup, rate);
        out.setDuration("warmup", rate > 0 ? warmup / rate : warmup > 0 ? 10 : 0);
        if (warmup > 0 && rate < 0) {
            out.note("--warmup-records became a warm-up of 10s, since a warm-up is timed here");
        }
        out.set("consumers.groups", 0);
        payload();
        String keys = args.text("--key-distribution", "none");
        if (!keys.equals("none")) {
            out.set(
                    "records.keys",
                    new KeysSpec(
                            keys.equals("range") ? KeyDistribution.RoundRobin : KeyDistribution.Uniform,
                            (int) Math.min(Integer.MAX_VALUE, args.positive("--record-key-range")),
                            null));
        }
        if (args.has("--random-seed")) {
            out.set("records.seed", args.number("--random-seed", 0));
        }
        boolean named = settings.remove("transactional.id") != null || args.has("--transactional-id");
        long transactionMs = args.number("--transaction-duration-ms", named ? 3000 : 0);
        if (transactionMs > 0) {
            out.setDuration("producers.transaction.duration", transactionMs / 1000.0);
        }
        if (named) {
            out.note("The transactional ID is left out: each run names its own, under kafka.namePrefix");
        }
        out.note("That tool's MB is 1,048,576 bytes, which is MiB here, and its latency is ackLatencyFromSend");
    }

    private void payload() {
        if (args.has("--payload-file")) {
            String file = args.text("--payload-file", "");
            String key = new File(file).getName().replaceAll("[^\\w.-]", "_");
            String delimiter = args.text("--payload-delimiter", "\\n")
                    .replace("\\n", "\n")
                    .replace("\\t", "\t")
                    .replaceAll("\\\\(\\W)", "$1");
            out.set(
                    "records.file",
                    new FileSpec("perf-test-records", key, null, delimiter.equals("\n") ? null : delimiter));
            out.note("Put the records in the cluster: kubectl create configmap perf-test-records --from-file=" + key
                    + "=" + file + ". They are sent in turn, and the delimiter is plain text");
        } else if (args.flag("--payload-monotonic")) {
            out.set(
                    "records.size",
                    Long.toString(args.positive("--num-records")).length());
            out.note("--payload-monotonic became random values as long as the last record's number");
        } else {
            out.set("records.size", args.positive("--record-size"));
            out.set("records.randomPercent", LETTERS_PERCENT);
        }
    }

    private void shareConsumer() {
        out.set("producers.count", 0);
        out.set("consumers.type", ConsumerType.Share);
        out.set("consumers.startFrom", StartFrom.Latest);
        out.set("consumers.perGroup", args.has("--threads") ? args.positive("--threads") : 1);
        settings.put("max.partition.fetch.bytes", Long.toString(args.number("--fetch-size", 1_048_576)));
        settings.put("receive.buffer.bytes", Long.toString(args.number("--socket-buffer-size", 2_097_152)));
        out.note("A share group reads the records that arrive during the window, so the "
                + Decimals.count(args.positive("--num-records")) + " records are left out: set duration");
    }

    private void consumer() {
        out.set("producers.count", 0);
        long records = args.positive("--num-records");
        if (args.flag("--from-latest")) {
            out.set("consumers.startFrom", StartFrom.Latest);
            out.note("A read from Latest is timed here, so the number of records is left out: set duration");
        } else {
            out.set("consumers.records", records);
        }
        settings.put("max.partition.fetch.bytes", Long.toString(args.number("--fetch-size", 1_048_576)));
        settings.put("receive.buffer.bytes", Long.toString(args.number("--socket-buffer-size", 2_097_152)));
        settings.put("check.crcs", "false");
        out.note(
                "That tool's MB is 1,048,576 bytes, which is MiB here. Its fetch.* columns, which leave out the group join, are the ones to compare");
    }
}
