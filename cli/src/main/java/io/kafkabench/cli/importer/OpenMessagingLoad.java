package io.kafkabench.cli.importer;

import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.units.Decimals;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Imports the topics, clients and records of an OpenMessaging workload, or of one of its topic groups. */
final class OpenMessagingLoad {
    /** The rate that OpenMessaging workloads use to mean "as fast as possible". */
    static final long UNLIMITED_RATE = 10_000_000;

    final long producers;
    final long rate;
    final List<String> existing;
    private final Source load;
    private final String prefix;
    private final ImportedBenchmark out;
    private final long topics;

    /** {@code prefix} says where the fields go: at the top of the spec if it is empty, or else into a workload. */
    OpenMessagingLoad(Source load, String prefix, ImportedBenchmark out) {
        this.load = load;
        this.prefix = prefix;
        this.out = out;
        this.existing = Stream.of("existingTopicList", "existingProduceTopicList", "existingConsumeTopicList")
                .flatMap(field -> load.list(field).stream())
                .distinct()
                .toList();
        this.topics = !existing.isEmpty()
                ? existing.size()
                : load.positive(load.has("numberOfTopics") ? "numberOfTopics" : "topics");
        this.producers = atMost(
                Bounds.CLIENTS,
                load.flag("consumerOnly") ? 0 : topics * load.number("producersPerTopic", 0),
                "producers");
        this.rate = load.number("producerRate", 0);
        clients();
        if (producers > 0) {
            records();
        }
    }

    private long atMost(long most, long wanted, String what) {
        if (wanted > most) {
            out.note("The " + Decimals.exact((double) wanted) + " " + what + " became " + Decimals.exact((double) most)
                    + ", which is the most that a benchmark has. The load is the same");
        }
        return Math.min(most, wanted);
    }

    private void set(String field, Object value) {
        out.set(prefix + field, value);
    }

    long groups() {
        return load.number("consumerPerSubscription", 0) == 0 ? 0 : load.number("subscriptionsPerTopic", 0);
    }

    void setRate() {
        set("producers.rate", rate >= UNLIMITED_RATE || rate == 0 ? "Unlimited" : (Object) rate);
    }

    void readFromLatest() {
        set("consumers.startFrom", StartFrom.Latest);
        out.note(
                "With no producers, this reads what others write during the window, and has no warm-up. For what the topics hold already, use startFrom: Earliest");
    }

    /** OpenMessaging sums a backlog over {@code allGroups}. */
    void setBacklog(long gibibytes, long allGroups) {
        long mebibytes = gibibytes * 1024 / Math.max(1, allGroups);
        set("backlog.size", mebibytes % 1024 == 0 ? mebibytes / 1024 + "GiB" : mebibytes + "MiB");
        set("backlog.produceWhileDraining", true);
    }

    private void clients() {
        if (existing.isEmpty()) {
            if (topics > 1) {
                set("topic.count", topics);
            }
            set("topic.partitions", load.positive("partitionsPerTopic"));
        } else {
            load.ignore("topics", "partitionsPerTopic");
            set("topic.existing", existing);
            if (!load.list("existingProduceTopicList").equals(load.list("existingConsumeTopicList"))) {
                out.note(
                        "The topics to produce to and to consume from are one list here: each is both written and read");
            }
        }
        load.ignore("subscriptionsPerTopic");
        set("producers.count", producers);
        set("consumers.groups", groups());
        if (groups() > 0) {
            set(
                    "consumers.perGroup",
                    atMost(
                            Math.max(1, Bounds.CLIENTS / groups()),
                            topics * load.number("consumerPerSubscription", 0),
                            "consumers in each group"));
        }
        if (topics > 1) {
            out.note(
                    "Counts per topic became totals. In OpenMessaging a client uses one topic. Here each producer writes to all, and each group reads all");
        }
    }

    private void records() {
        set("records.size", load.positive("messageSize"));
        if (load.flag("useRandomizedPayloads")) {
            set("records.randomPercent", Math.round(100 * load.decimal("randomBytesRatio", 0)));
            out.note(
                    "randomizedPayloadPoolSize is not carried over. The pool here is far larger than a batch, so records do not compress against one another");
            load.ignore("randomizedPayloadPoolSize", "payloadFile");
        } else if (load.has("payloadFile")) {
            set("records.randomPercent", 50);
            out.note(
                    "payloadFile sends one value over and over, which compresses to almost nothing. Here each value is half random, like hexadecimal text; to send the file itself, use records.file");
        }
        switch (load.text("keyDistributor", "NO_KEY")) {
            case "KEY_ROUND_ROBIN" -> set("records.keys.distribution", KeyDistribution.RoundRobin);
            case "RANDOM_NANO" -> set("records.keys.distribution", KeyDistribution.Uniform);
            case "NO_KEY" -> {}
            default ->
                out.note("keyDistributor " + load.text("keyDistributor", "")
                        + " is unknown, so records have no key, as in OpenMessaging");
        }
    }

    void apply(Source driver) {
        if (existing.isEmpty()) {
            if (driver.number("replicationFactor", 0) > 0) {
                set("topic.replicationFactor", driver.number("replicationFactor", 0));
            }
            out.settings(prefix + "topic", driver.settings("topicConfig"));
        }
        if (producers > 0) {
            out.settings(prefix + "producers", driver.settings("producerConfig"));
        }
        if (groups() > 0) {
            Map<String, String> consumer = new TreeMap<>(driver.settings("consumerConfig"));
            // The driver commits after each poll unless auto-commit is on. Setting false does the same here.
            consumer.putIfAbsent("enable.auto.commit", "false");
            out.settings(prefix + "consumers", consumer);
        }
        long perTransaction = driver.number("requestsPerTransaction", 0);
        if (perTransaction > 0 && producers > 0) {
            out.setDuration(
                    prefix + "producers.transaction.duration",
                    rate == 0 || rate >= UNLIMITED_RATE
                            ? 0.1
                            : Math.max(0.001, (double) perTransaction * producers / rate));
            out.note("requestsPerTransaction became a length of time for each transaction");
        }
    }
}
