package io.kafkabench.cli.importer;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.KeysSpec;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.cli.input.InputFiles;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A command line of {@code kafka-producer-perf-test} or {@code kafka-consumer-perf-test}, as spelt from 2.x to 4.x. */
public final class PerfTest {
    private static final Map<String, String> RENAMED = Map.of(
            "--producer-props",
            "--command-property",
            "--producer.config",
            "--command-config",
            "--consumer.config",
            "--command-config",
            "--broker-list",
            "--bootstrap-server",
            "--messages",
            "--num-records");

    /** Its values are random capital letters, of which each holds 4.7 of a byte's 8 bits. */
    private static final int LETTERS_PERCENT = 59;

    private final Source args;
    private final Imported out;
    private final Map<String, String> settings = new TreeMap<>();

    private PerfTest(Source args, String kind) {
        this.args = args;
        this.out = new Imported(args.text("--topic", "") + "-" + kind);
    }

    public static Imported read(List<String> words) {
        Source args = new Source("perf-test", parse(words));
        boolean produces = words.get(0).contains("producer")
                || Stream.of("--throughput", "--record-size", "--payload-file", "--payload-monotonic")
                        .anyMatch(flag -> words.stream().anyMatch(word -> word.startsWith(flag)));
        if (!args.has("--topic")) {
            throw args.bad("--topic", "is required; topics cannot be picked by a pattern here");
        }
        PerfTest test = new PerfTest(args, produces ? "produce" : "consume");
        test.out.set("topic.existing", List.of(args.text("--topic", "")));
        if (args.has("--command-config")) {
            test.settings.putAll(InputFiles.properties(args.text("--command-config", "")));
        }
        test.settings.putAll(args.pairs("--command-property"));
        if (args.has("--bootstrap-server")) {
            test.settings.put("bootstrap.servers", args.text("--bootstrap-server", ""));
        }
        if (produces) {
            test.producer();
        } else {
            test.consumer();
        }
        test.out.settings(produces ? "producers" : "consumers", test.settings);
        args.noteTheRest(test.out);
        return test.out;
    }

    private static ObjectNode parse(List<String> words) {
        ObjectNode flags = JsonNodeFactory.instance.objectNode();
        String flag = null;
        for (String word : words) {
            String value = word;
            if (word.startsWith("--")) {
                String[] parts = word.split("=", 2);
                flag = RENAMED.getOrDefault(parts[0], parts[0]);
                value = parts.length > 1 ? parts[1] : null;
                flags.putIfAbsent(flag, flag.equals("--command-property") ? flags.arrayNode() : BooleanNode.TRUE);
            }
            // Words before the first flag are the tool's own name.
            if (flag != null && value != null) {
                if (flags.get(flag) instanceof ArrayNode list) {
                    list.add(value);
                } else {
                    flags.put(flag, value);
                }
            }
        }
        return flags;
    }

    private void producer() {
        double rate = args.decimal("--throughput", 0);
        if (rate == 0) {
            throw args.bad("--throughput", "must be above 0, or -1 for no limit; at 0 that tool sends nothing");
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
                    new KeysSpec(keys.equals("range") ? KeyDistribution.RoundRobin : KeyDistribution.Uniform, (int)
                            Math.min(Integer.MAX_VALUE, args.positive("--record-key-range"))));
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
