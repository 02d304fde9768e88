package io.kafkabench.core.metric;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Connections;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes one number in the results. {@link MetricCatalog} lists them all.
 *
 * @param path its path under {@code status.results}, which is also its name in thresholds, CSV and comparisons
 * @param requires what a step must have in order to measure it
 * @param prometheusName its name after {@code kafkabench_}, if the operator exports it
 */
@RecordBuilder
public record Metric(
        String path,
        Unit unit,
        OverWorkers overWorkers,
        Merge merge,
        Scope scope,
        Blame blame,
        List<Requirement> requires,
        String description,
        @Nullable String prometheusName) {
    /** Decides which units a threshold on the metric may use. */
    public enum Unit {
        Milliseconds,
        Seconds,
        Bytes,
        Ratio,
        /** The metric counts records that went wrong. A threshold may give it as a percentage of all records. */
        Errors,
        Number
    }

    /** Says how the values from all workers are merged. */
    public enum OverWorkers {
        Sum,
        Max,
        /** It is the plain mean of the workers that report it. */
        Mean,
        /** Each worker reports a total for the window, and the sum is divided by the window's length. */
        PerSecond,
        /** The value is read from the workers' merged histograms. */
        Histogram,
        /** No worker reports the value. It is calculated from other parts of the reports. */
        Derived
    }

    /** Says how the values of several workloads, or of repeated steps, are merged. */
    public enum Merge {
        Sum,
        Max,
        Min,
        /** It is the mean over time, so a workload that ran for half of the window adds half its rate. */
        Mean,
        /** It is a share of its {@link #percentageBase}, and is rounded down. */
        Share,
        /** It is the bytes written, divided by something else that adds up. */
        BytesPer,
        /** It is the records written, divided by something else that adds up. */
        RecordsPer,
        Histogram,
        /** It is calculated from the merged results. */
        Derived
    }

    /** Says what has a value of the metric. */
    public enum Scope {
        /** Each workload has one, and so has their total. */
        Both,
        /** Several workloads have no total, since it happens to each at a time of its own. */
        Workload,
        /** Only all the workloads together have one. */
        Step
    }

    /** Says when an overloaded generator, and not Kafka, can be the cause of a missed threshold on the metric. */
    public enum Blame {
        /** The generator is never the cause. The metric counts records that Kafka lost, duplicated or reordered. */
        Correctness,
        /** The generator can be the cause only if the sends expired in the producer's own queue. */
        FailedSends,
        /** The generator is the cause if its own delay at that percentile explains the miss. */
        Latency,
        /** The generator can be the cause if the load fell short of its target rate. */
        Throughput,
        /** The generator is the cause if it was saturated, or paused for long enough. */
        Delay,
        /** The generator is never the cause, because the metric does not depend on its speed. */
        Independent
    }

    /** Names something that a step needs in order to measure a metric. */
    public enum Requirement {
        Writes("nothing is written in this test's window"),
        Consumers("this test has no consumers"),
        Producers("it needs both producers and consumers"),
        Acks("with acks=0 Kafka acknowledges nothing; use acks 1 or all"),
        NoCompaction("on a compacted topic, loss cannot be distinguished from compaction"),
        FixedRate("an Unlimited rate has no target"),
        ClientEngine("it needs engine: Client"),
        ShareGroups("it needs consumers.type: Share"),
        Order("share groups and pipelines do not keep the order of records"),
        TargetRate("under backpressure the consumers set the rate"),
        Transactions("it needs producers.transaction"),
        Backpressure("it needs producers.backpressure"),
        NoBackpressure("under backpressure lag rises and falls by design, so no drain is timed"),
        Monitoring(
                "it needs spec.monitoring, --embedded, or a Strimzi cluster with metrics on and an internal listener"),
        Disruptions("it needs spec.disruptions"),
        BrokerDisruptions("it needs a disruption of a broker"),
        ConsumerDisruptions("it needs a disruption of consumers"),
        ConsumerGroups("it needs consumers of type Consumer that join a group, with engine: Client"),
        Connections("it needs spec.connections"),
        NewConnections("it needs connections.perSecond"),
        FieldSearch("it needs search.field"),
        Cost("it needs spec.cost"),
        StoragePrice("it needs cost.perGiBMonth"),
        TrafficPrice("it needs cost.crossZonePerGiB"),
        Search("it needs spec.search, over the rate");

        private final String whyAbsent;

        Requirement(String whyAbsent) {
            this.whyAbsent = whyAbsent;
        }
    }

    public String section() {
        return path.substring(0, path.indexOf('.'));
    }

    public String name() {
        return path.substring(path.indexOf('.') + 1);
    }

    /** Returns true for a metric of a whole search, which appears under {@code status.capacity}. */
    public boolean isCapacity() {
        return section().equals("capacity");
    }

    public @Nullable Double valueIn(@Nullable Results results, @Nullable Capacity capacity) {
        Object value = Components.get(isCapacity() ? capacity : Components.get(results, section()), name());
        return value instanceof Number number ? number.doubleValue() : null;
    }

    /** Formats a value with its unit, to three significant digits. */
    public String format(double value) {
        return switch (unit) {
            case Milliseconds -> Durations.briefMillis(value);
            case Seconds -> Decimals.brief(value) + "s";
            case Bytes -> ByteSizes.brief(value) + (path.endsWith("PerSecond") ? "/s" : "");
            case Ratio -> Decimals.brief(100 * value) + "%";
            case Errors, Number -> Decimals.brief(value) + (path.endsWith("PerSecond") ? "/s" : "");
        };
    }

    /** Returns the base of an error percentage: the records scheduled, or those that the groups should receive. */
    public long percentageBase(Results results) {
        Connections connections = results.connections();
        if (requires.contains(Requirement.Connections)) {
            return connections == null || results.window() == null
                    ? 0
                    : connections.open()
                            + connections.failed()
                            + Math.round(
                                    connections.perSecond() * results.window().seconds());
        }
        Produce produce = results.produce();
        Delivery delivery = results.delivery();
        if (!requires.contains(Requirement.Consumers)) {
            return produce == null ? 0 : produce.records() + produce.failed() + produce.unsent();
        }
        long received = results.consume() == null ? 0 : results.consume().records();
        return delivery == null ? 0 : received + requireNonNullElse(delivery.lost(), 0L) + delivery.unread();
    }

    /** Returns why a step that lacks these requirements cannot measure the metric, or empty if it can. */
    public Optional<String> whyAbsent(Set<Requirement> lacking) {
        return requires.stream()
                .filter(lacking::contains)
                .map(requirement -> requirement.whyAbsent)
                .findFirst();
    }

    Metric alsoRequires(Requirement... more) {
        return MetricBuilder.builder(this)
                .requires(Stream.concat(requires.stream(), Arrays.stream(more)).toList())
                .build();
    }

    Metric onlyOf(Scope other) {
        return MetricBuilder.builder(this).scope(other).build();
    }

    Metric exportedAs(String name) {
        return MetricBuilder.builder(this).prometheusName(name).build();
    }
}
