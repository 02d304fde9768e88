package io.kafkabench.cli.importer;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.kafkabench.api.spec.ConsumerType;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.input.InputFiles;
import io.kafkabench.cli.process.BadInputException;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Imports Trogdor's produce, consume, share-consume and round-trip specs. A produce and a consume spec merge into one benchmark. */
public final class Trogdor {
    private static final ObjectMapper WITH_COMMENTS = JsonMapper.builder()
            .enable(com.fasterxml.jackson.core.json.JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();
    private static final Pattern RANGE = Pattern.compile("(.*?)\\[(\\d{1,6})-(\\d{1,6})](.*)");
    private static final int MAX_NAMES = 100_000;

    private final ImportedBenchmark out;

    private Trogdor(String file) {
        this.out = new ImportedBenchmark(new File(file).getName().replaceFirst("\\.\\w+$", ""));
    }

    public static ImportedBenchmark read(List<String> files) {
        Trogdor trogdor = new Trogdor(files.get(0));
        Map<String, Source> specs = new HashMap<>();
        for (String file : files) {
            Source spec = parse(file);
            String kind = spec.text("class", "").replaceFirst(".*\\.", "");
            if (!Set.of("ProduceBenchSpec", "ConsumeBenchSpec", "ShareConsumeBenchSpec", "RoundTripWorkloadSpec")
                    .contains(kind)) {
                throw spec.invalid(
                        "class",
                        kind.equals("ExternalCommandSpec")
                                ? "runs a command, which kafkabench never does"
                                : "is not a produce, consume or round-trip spec");
            } else if (specs.put(kind.contains("Consume") ? "consume" : "produce", spec) != null) {
                throw spec.invalid("class", "is the second spec of this kind; import them separately");
            }
            spec.ignore("producerNode", "consumerNode", "clientNode", "startMs");
            trogdor.out.settings("kafka", spec.settings("commonClientConf"));
            if (!spec.text("bootstrapServers", "").isEmpty()) {
                trogdor.out.set("kafka.bootstrapServers", spec.text("bootstrapServers", ""));
            }
        }
        Source produce = specs.get("produce");
        Source consume = specs.get("consume");
        if (produce != null) {
            trogdor.produce(produce, consume != null);
        }
        if (consume != null) {
            trogdor.consume(consume, produce == null);
        }
        specs.values().forEach(spec -> spec.noteUnusedFields(trogdor.out));
        return trogdor.out;
    }

    private static Source parse(String file) {
        try {
            return new Source(InputFiles.name(file), WITH_COMMENTS.readTree(InputFiles.text(file)));
        } catch (JsonProcessingException e) {
            throw new BadInputException(InputFiles.name(file)
                    + (e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr()) + ": not valid JSON");
        }
    }

    private void produce(Source spec, boolean consumed) {
        boolean roundTrip = spec.text("class", "").endsWith("RoundTripWorkloadSpec");
        topics(spec);
        // Trogdor's throttle allows a whole number of records, and at least one, every 100 ms.
        long rate = Math.max(1, spec.number("targetMessagesPerSec", 0) / 10) * 10;
        if (rate != spec.number("targetMessagesPerSec", 0)) {
            out.note("Trogdor rounds targetMessagesPerSec to " + rate + ", so that rate is used here");
        }
        out.set("producers.rate", rate);
        long records = spec.positive("maxMessages");
        double seconds = spec.number("durationMs", Long.MAX_VALUE >> 20) / 1000.0;
        if (seconds * rate < records) {
            out.setDuration("duration", Math.max(1, seconds));
        } else {
            out.setRecords(records, (double) rate);
        }
        out.set("warmup", "0s");
        values(spec.child("valueGenerator"), roundTrip);
        if (!spec.child("keyGenerator").text("type", "").equals("null")) {
            out.set("records.keys.distribution", KeyDistribution.RoundRobin);
            out.note(
                    "Trogdor sends records to the partitions round-robin. Here they cycle through 10,000 keys of 8 bytes, which spreads them nearly as evenly");
        }
        Source transactions = spec.child("transactionGenerator");
        if (transactions.has("type")) {
            out.setDuration(
                    "producers.transaction.duration",
                    Math.max(
                            0.001,
                            transactions.has("messagesPerTransaction")
                                    ? (double) transactions.positive("messagesPerTransaction") / rate
                                    : transactions.positive("transactionIntervalMs") / 1000.0));
        }
        out.settings("producers", spec.settings("producerConf"));
        if (roundTrip) {
            out.settings("consumers", spec.settings("consumerConf"));
        } else if (!consumed) {
            out.set("consumers.groups", 0);
        }
    }

    private void topics(Source spec) {
        List<Source> each = spec.node("activeTopics")
                .propertyStream()
                .map(entry -> new Source("activeTopics." + entry.getKey(), entry.getValue()))
                .toList();
        if (each.isEmpty() || spec.node("activeTopics").valueStream().distinct().count() > 1) {
            throw spec.invalid("activeTopics", "must name topics that all have the same settings");
        }
        out.set(
                "topic.count",
                spec.node("activeTopics")
                        .propertyStream()
                        .mapToInt(entry -> expand(entry.getKey()).size())
                        .sum());
        out.set("topic.partitions", each.get(0).number("numPartitions", 1));
        out.set("topic.replicationFactor", each.get(0).number("replicationFactor", 3));
        out.settings("topic", each.get(0).settings("configs"));
        each.get(0).noteUnusedFields(out);
        out.note("The run creates topics with its own names, and deletes them at the end");
    }

    private void values(Source generator, boolean roundTrip) {
        String type = generator.text("type", roundTrip ? "uniformRandom" : "constant");
        out.set(
                "records.size",
                Math.max(
                        1,
                        generator.number(
                                "size",
                                generator.number(
                                        "messageSizeAverage", type.equals("null") ? 0 : roundTrip ? 32 : 512))));
        if (!type.endsWith("Random")) {
            out.set("records.payload", PayloadKind.Zeros);
        }
        if (generator.has("seed")) {
            out.set("records.seed", generator.number("seed", 0));
        }
        if (!Set.of("constant", "uniformRandom", "timestampRandom", "timestampConstant")
                .contains(type)) {
            out.note("valueGenerator " + type + " became values of one size and kind: check records");
        }
        generator.noteUnusedFields(out);
    }

    private void consume(Source spec, boolean alone) {
        long consumers = spec.number("threadsPerWorker", 1);
        boolean share = spec.text("class", "").endsWith("ShareConsumeBenchSpec");
        spec.ignore("shareGroup");
        boolean oneGroup = !spec.text("consumerGroup", "").isEmpty() || share;
        if (share) {
            out.set("consumers.type", ConsumerType.Share);
        }
        out.set("consumers.groups", oneGroup ? 1 : consumers);
        out.set("consumers.perGroup", oneGroup ? consumers : 1);
        if (spec.number("targetMessagesPerSec", 0) > 0) {
            out.setDuration("consumers.processingTime", 1.0 / spec.number("targetMessagesPerSec", 0));
        }
        out.settings("consumers", spec.settings("consumerConf"));
        if (oneGroup) {
            out.note("The group's name is left out: each run names its own, under kafka.namePrefix");
        }
        if (alone) {
            List<String> names = spec.list("activeTopics").stream()
                    .flatMap(pattern -> expand(pattern).stream())
                    .toList();
            if (names.stream().anyMatch(name -> name.contains(":"))) {
                out.note("Single partitions cannot be picked, so their whole topics are read");
            }
            out.set(
                    "topic.existing",
                    names.stream()
                            .map(name -> name.replaceFirst(":.*", ""))
                            .distinct()
                            .toList());
            out.set("producers.count", 0);
            if (share) {
                out.set("consumers.startFrom", StartFrom.Latest);
                out.note(
                        "Like a new share group, this reads what others write during the window. It ends after its duration, and not after maxMessages");
                spec.ignore("maxMessages");
            } else {
                out.set("consumers.records", spec.positive("maxMessages") * (oneGroup ? consumers : 1));
            }
            if (spec.has("durationMs")) {
                out.setDuration("duration", Math.max(1, spec.number("durationMs", 0) / 1000.0));
            }
        }
    }

    /** Expands the ranges in a name. For example, foo[1-3] becomes foo1, foo2 and foo3. */
    private static List<String> expand(String pattern) {
        Matcher range = RANGE.matcher(pattern);
        if (!range.matches()) {
            return List.of(pattern);
        }
        List<String> endings = expand(range.group(4));
        int from = Integer.parseInt(range.group(2));
        int to = Integer.parseInt(range.group(3));
        if ((to - from + 1L) * endings.size() > MAX_NAMES) {
            throw new BadInputException(pattern + " stands for more than " + Decimals.exact(MAX_NAMES)
                    + " names, and a benchmark has at most 1,000 topics");
        }
        return IntStream.rangeClosed(from, to)
                .boxed()
                .flatMap(number -> endings.stream().map(ending -> range.group(1) + number + ending))
                .toList();
    }
}
