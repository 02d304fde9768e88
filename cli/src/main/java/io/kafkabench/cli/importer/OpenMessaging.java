package io.kafkabench.cli.importer;

import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.StartFrom;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Imports an OpenMessaging Benchmark workload and driver file, including the Redpanda and Confluent forks' fields. */
public final class OpenMessaging {
    /** The rate that OpenMessaging workloads use to mean "as fast as possible". */
    private static final long UNLIMITED_RATE = 10_000_000;

    private final Source workload;
    private final ImportedBenchmark out;
    private final List<String> existing;
    private final long topics;
    private final long producers;
    private final long rate;

    private OpenMessaging(Source workload, String file) {
        if (workload.has("topicGroups")) {
            throw workload.invalid(
                    "topicGroups",
                    "is a fork's way to mix several loads, but a benchmark has only one. Write each group as a workload with topics and partitionsPerTopic, and import each");
        }
        this.workload = workload;
        this.out = new ImportedBenchmark(
                workload.text("name", new File(file).getName().replaceFirst("\\.\\w+$", "")));
        this.existing = Stream.of("existingTopicList", "existingProduceTopicList", "existingConsumeTopicList")
                .flatMap(field -> workload.list(field).stream())
                .distinct()
                .toList();
        this.topics = existing.isEmpty() ? workload.positive("topics") : existing.size();
        this.producers = workload.flag("consumerOnly") ? 0 : topics * workload.number("producersPerTopic", 0);
        this.rate = workload.number("producerRate", 0);
    }

    public static ImportedBenchmark read(String workloadFile, @Nullable String driverFile) {
        OpenMessaging omb = new OpenMessaging(Source.yaml(workloadFile), workloadFile);
        omb.clients();
        if (omb.producers > 0) {
            omb.records();
        }
        omb.timeline();
        if (driverFile != null) {
            omb.driver(Source.yaml(driverFile));
        } else {
            omb.out.note("With no --driver, the clients and topics have Kafka's default settings");
        }
        omb.workload.noteUnusedFields(omb.out);
        omb.out.note("A workload does not say how many machines run it: set workers.count");
        return omb.out;
    }

    private void clients() {
        if (existing.isEmpty()) {
            if (topics > 1) {
                out.set("topic.count", topics);
            }
            out.set("topic.partitions", workload.positive("partitionsPerTopic"));
        } else {
            workload.ignore("topics", "partitionsPerTopic");
            out.set("topic.existing", existing);
            if (!workload.list("existingProduceTopicList").equals(workload.list("existingConsumeTopicList"))) {
                out.note(
                        "The topics to produce to and to consume from are one list here: each is both written and read");
            }
        }
        long groups = workload.number("subscriptionsPerTopic", 0);
        long perGroup = topics * workload.number("consumerPerSubscription", 0);
        out.set("producers.count", producers);
        out.set("consumers.groups", perGroup == 0 ? 0 : groups);
        if (groups > 0 && perGroup > 0) {
            out.set("consumers.perGroup", perGroup);
        }
        if (topics > 1) {
            out.note(
                    "Counts per topic became totals. In OpenMessaging a client uses one topic. Here each producer writes to all, and each group reads all");
        }
    }

    private void records() {
        out.set("records.size", workload.positive("messageSize"));
        if (workload.flag("useRandomizedPayloads")) {
            out.set("records.randomPercent", Math.round(100 * workload.decimal("randomBytesRatio", 0)));
            out.note(
                    "randomizedPayloadPoolSize is not carried over. The pool here is far larger than a batch, so records do not compress against one another");
            workload.ignore("randomizedPayloadPoolSize", "payloadFile");
        } else if (workload.has("payloadFile")) {
            out.set("records.randomPercent", 50);
            out.note(
                    "payloadFile sends one value over and over, which compresses to almost nothing. Here each value is half random, like hexadecimal text; to send the file itself, use records.file");
        }
        switch (workload.text("keyDistributor", "NO_KEY")) {
            case "KEY_ROUND_ROBIN" -> out.set("records.keys.distribution", KeyDistribution.RoundRobin);
            case "RANDOM_NANO" -> out.set("records.keys.distribution", KeyDistribution.Uniform);
            case "NO_KEY" -> {}
            default ->
                out.note("keyDistributor " + workload.text("keyDistributor", "")
                        + " is unknown, so records have no key, as in OpenMessaging");
        }
    }

    private void timeline() {
        long backlog = workload.number("consumerBacklogSizeGB", 0);
        long minutes = workload.number("testDurationMinutes", 0);
        // These fields identify the Redpanda fork, whose default warm-up is longer.
        long warmup = workload.number(
                "warmupDurationMinutes", !existing.isEmpty() || workload.has("sampleRateMillis") ? 30 : 1);
        if (producers > 0 && rate == 0 && backlog == 0) {
            out.set("search.maxRate", UNLIMITED_RATE);
            out.note(
                    "producerRate 0 asks for the highest sustainable rate, which is a search here. Its steps have their own length, so the warm-up and the duration are left out");
            return;
        } else if (producers == 0) {
            out.set("consumers.startFrom", StartFrom.Latest);
            out.note(
                    "With no producers, this reads what others write during the window, and has no warm-up. For what the topics hold already, use startFrom: Earliest");
        } else {
            out.set("producers.rate", rate >= UNLIMITED_RATE || rate == 0 ? "Unlimited" : (Object) rate);
        }
        if (backlog > 0 && producers > 0) {
            long mebibytes = backlog * 1024 / Math.max(1, workload.number("subscriptionsPerTopic", 1));
            out.set("backlog.size", mebibytes % 1024 == 0 ? mebibytes / 1024 + "GiB" : mebibytes + "MiB");
            out.set("backlog.produceWhileDraining", true);
            out.set("duration", "6h");
            out.note(
                    "OpenMessaging sums the backlog over groups, so its size was divided by their number. It is written as fast as possible, and the window ends when it is drained. The warm-up and testDurationMinutes are left out; duration is only a deadline");
            return;
        }
        if (producers > 0) {
            out.setDuration("warmup", warmup * 60.0);
        }
        out.setDuration("duration", (minutes == 0 ? 60 : minutes) * 60.0);
        if (minutes == 0) {
            out.note("testDurationMinutes 0 runs forever in OpenMessaging, and became one hour");
        }
    }

    private void driver(Source driver) {
        if (!driver.text("driverClass", "kafka").matches("(?i).*(kafka|redpanda).*")) {
            throw driver.invalid("driverClass", "is not a Kafka driver");
        }
        driver.ignore("name");
        if (existing.isEmpty()) {
            if (driver.number("replicationFactor", 0) > 0) {
                out.set("topic.replicationFactor", driver.number("replicationFactor", 0));
            }
            out.settings("topic", driver.settings("topicConfig"));
        }
        out.settings("kafka", driver.settings("commonConfig"));
        if (producers > 0) {
            out.settings("producers", driver.settings("producerConfig"));
        }
        if (workload.number("subscriptionsPerTopic", 0) * workload.number("consumerPerSubscription", 0) > 0) {
            Map<String, String> consumer = new TreeMap<>(driver.settings("consumerConfig"));
            // The driver commits after each poll unless auto-commit is on. Setting false does the same here.
            consumer.putIfAbsent("enable.auto.commit", "false");
            out.settings("consumers", consumer);
        }
        long perTransaction = driver.number("requestsPerTransaction", 0);
        if (perTransaction > 0 && producers > 0) {
            out.setDuration(
                    "producers.transaction.duration",
                    rate == 0 || rate >= UNLIMITED_RATE
                            ? 0.1
                            : Math.max(0.001, (double) perTransaction * producers / rate));
            out.note("requestsPerTransaction became a length of time for each transaction");
        }
        if (driver.flag("reset")) {
            out.note("reset is not honoured: kafkabench never deletes a topic that it did not create");
        }
        driver.noteUnusedFields(out);
    }
}
