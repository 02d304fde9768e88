package io.kafkabench.core.metric;

import static java.util.Objects.requireNonNull;

import io.kafkabench.core.metric.Metric.Blame;
import io.kafkabench.core.metric.Metric.Merge;
import io.kafkabench.core.metric.Metric.OverWorkers;
import io.kafkabench.core.metric.Metric.Requirement;
import io.kafkabench.core.metric.Metric.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Declares every metric. Thresholds, merging, the status and its schema, CSV, comparisons, Prometheus and the reference
 * page are all driven by this list. CONTRIBUTING.md says how to add a metric.
 */
public final class MetricCatalog {
    /** Lists the metrics in the order of a CSV report's columns. Scripts rely on that order, so new metrics go last. */
    public static final List<Metric> ALL = Stream.of(
                    section(
                            "window",
                            List.of(),
                            metric(
                                    "seconds",
                                    Unit.Seconds,
                                    OverWorkers.Derived,
                                    Merge.Sum,
                                    Blame.Independent,
                                    "The length of the window.")),
                    section(
                            "produce",
                            List.of(Requirement.Writes),
                            metric(
                                    "records",
                                    Unit.Number,
                                    OverWorkers.Sum,
                                    Merge.Sum,
                                    Blame.Throughput,
                                    "The records that were scheduled in the window and were acknowledged."),
                            metric(
                                    "bytes",
                                    Unit.Bytes,
                                    OverWorkers.Sum,
                                    Merge.Sum,
                                    Blame.Throughput,
                                    "The bytes of those records."),
                            metric(
                                            "failed",
                                            Unit.Errors,
                                            OverWorkers.Sum,
                                            Merge.Sum,
                                            Blame.FailedSends,
                                            "The records that were refused, timed out, or were still unacknowledged when the drain ended.")
                                    .exportedAs("produce_failed_records"),
                            metric(
                                    "unsent",
                                    Unit.Errors,
                                    OverWorkers.Sum,
                                    Merge.Sum,
                                    Blame.Delay,
                                    "The records that were scheduled but never sent."),
                            metric(
                                            "recordsPerSecond",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Mean,
                                            Blame.Throughput,
                                            "The records acknowledged per second. It is never more than the producers offered.")
                                    .exportedAs("produce_records_per_second"),
                            metric(
                                            "targetRecordsPerSecond",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Mean,
                                            Blame.Independent,
                                            "The mean rate that was asked for. It is absent with Unlimited.")
                                    .alsoRequires(Requirement.FixedRate)
                                    .exportedAs("produce_target_records_per_second"),
                            metric(
                                            "bytesPerSecond",
                                            Unit.Bytes,
                                            OverWorkers.Derived,
                                            Merge.Mean,
                                            Blame.Throughput,
                                            "The bytes of those records.")
                                    .exportedAs("produce_bytes_per_second"),
                            metric(
                                    "wireBytesPerSecond",
                                    Unit.Bytes,
                                    OverWorkers.PerSecond,
                                    Merge.Mean,
                                    Blame.Throughput,
                                    "The bytes that the producers sent per second, compressed and with Kafka's framing and retries."),
                            metric(
                                    "compressionRatio",
                                    Unit.Number,
                                    OverWorkers.Derived,
                                    Merge.BytesPer,
                                    Blame.Independent,
                                    "The size of the batches before compression, divided by their size after it."),
                            metric(
                                            "longestStallMs",
                                            Unit.Milliseconds,
                                            OverWorkers.Max,
                                            Merge.Max,
                                            Blame.Delay,
                                            "The longest time for which a partition had sends pending and acknowledged none.")
                                    .alsoRequires(Requirement.Acks)),
                    section(
                            "consume",
                            List.of(Requirement.Consumers),
                            metric(
                                    "records",
                                    Unit.Number,
                                    OverWorkers.Derived,
                                    Merge.Sum,
                                    Blame.Throughput,
                                    "The records that were scheduled in the window and were received, counted once per group."),
                            metric(
                                    "bytes",
                                    Unit.Bytes,
                                    OverWorkers.Derived,
                                    Merge.Sum,
                                    Blame.Throughput,
                                    "The bytes of those records."),
                            metric(
                                            "recordsPerSecond",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Mean,
                                            Blame.Throughput,
                                            "The records processed per second inside the window, over all groups.")
                                    .exportedAs("consume_records_per_second"),
                            metric(
                                            "bytesPerSecond",
                                            Unit.Bytes,
                                            OverWorkers.Derived,
                                            Merge.Mean,
                                            Blame.Throughput,
                                            "The bytes processed per second inside the window, over all groups.")
                                    .exportedAs("consume_bytes_per_second"),
                            metric(
                                    "joinSeconds",
                                    Unit.Seconds,
                                    OverWorkers.Max,
                                    Merge.Max,
                                    Blame.Independent,
                                    "The time that the slowest consumer took to join its group, before the window.")),
                    latency("ackLatency", "ack_latency_seconds", Requirement.Writes, Requirement.Acks),
                    latency("ackLatencyFromSend", null, Requirement.Writes, Requirement.Acks),
                    latency("endToEndLatency", "end_to_end_latency_seconds", Requirement.Consumers, Requirement.Writes),
                    latency("commitLatency", null, Requirement.Transactions),
                    section(
                            "lag",
                            List.of(Requirement.Consumers, Requirement.Producers),
                            metric(
                                            "peakRecords",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Max,
                                            Blame.Delay,
                                            "The slowest group's highest lag in the window.")
                                    .exportedAs("lag_peak_records"),
                            metric(
                                            "finalRecords",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Max,
                                            Blame.Delay,
                                            "The slowest group's lag when the window closed. During a run, it is the current lag.")
                                    .exportedAs("lag_records"),
                            metric(
                                            "drainSeconds",
                                            Unit.Seconds,
                                            OverWorkers.Derived,
                                            Merge.Max,
                                            Blame.Delay,
                                            "The time from the peak until the group had caught up. It is absent if the group never fell behind, or did not catch up while the producers were writing.")
                                    .onlyOf(Metric.Scope.Workload)
                                    .alsoRequires(Requirement.NoBackpressure),
                            metric(
                                            "drainRecordsPerSecond",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Mean,
                                            Blame.Throughput,
                                            "How fast lag fell during drainSeconds. If the consumers did not finish a backlog, it is how fast lag fell during the window.")
                                    .onlyOf(Metric.Scope.Workload)
                                    .alsoRequires(Requirement.NoBackpressure)),
                    section(
                            "backpressure",
                            List.of(Requirement.Backpressure),
                            metric(
                                    "pauses",
                                    Unit.Number,
                                    OverWorkers.Derived,
                                    Merge.Sum,
                                    Blame.Independent,
                                    "How often lag reached maxLag in the window."),
                            metric(
                                    "pausedSeconds",
                                    Unit.Seconds,
                                    OverWorkers.Derived,
                                    Merge.Sum,
                                    Blame.Independent,
                                    "The time for which the producers were paused.")),
                    section(
                            "delivery",
                            List.of(Requirement.Consumers, Requirement.Producers),
                            metric(
                                    "ratio",
                                    Unit.Ratio,
                                    OverWorkers.Derived,
                                    Merge.Share,
                                    Blame.Delay,
                                    "The share of the acknowledged records that was received, from 0 to 1."),
                            metric(
                                            "lost",
                                            Unit.Errors,
                                            OverWorkers.Derived,
                                            Merge.Sum,
                                            Blame.Correctness,
                                            "The acknowledged records that a group read past without finding. Compacted topics are not checked, and it is absent with acks=0.")
                                    .alsoRequires(Requirement.Acks, Requirement.NoCompaction)
                                    .exportedAs("lost_records"),
                            metric(
                                    "duplicated",
                                    Unit.Errors,
                                    OverWorkers.Derived,
                                    Merge.Sum,
                                    Blame.Correctness,
                                    "How often a group received a record that it had already received."),
                            metric(
                                            "outOfOrder",
                                            Unit.Errors,
                                            OverWorkers.Derived,
                                            Merge.Sum,
                                            Blame.Correctness,
                                            "The records that arrived after a later one from the same producer and partition. It is absent for share groups and pipelines.")
                                    .alsoRequires(Requirement.Order),
                            metric(
                                    "unread",
                                    Unit.Errors,
                                    OverWorkers.Derived,
                                    Merge.Sum,
                                    Blame.Delay,
                                    "The records that a group had not reached when the drain ended.")),
                    section(
                            "cost",
                            List.of(Requirement.Cost),
                            metric(
                                            "recordsPerSecondPerHourlyCost",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Derived,
                                            Blame.Throughput,
                                            "The records per second for each unit of hourly cost. It counts writes, or reads where nothing is written.")
                                    .onlyOf(Metric.Scope.Step),
                            metric(
                                            "perGiB",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Derived,
                                            Blame.Delay,
                                            "The cost of writing one GiB of records at the measured rate, or at cost.rate.")
                                    .onlyOf(Metric.Scope.Step)
                                    .alsoRequires(Requirement.Writes)),
                    section(
                            "clock",
                            List.of(),
                            metric(
                                    "errorMs",
                                    Unit.Milliseconds,
                                    OverWorkers.Derived,
                                    Merge.Max,
                                    Blame.Independent,
                                    "The largest error that the workers' clocks can have added to an end-to-end latency.")),
                    section(
                            "capacity",
                            List.of(Requirement.Search),
                            metric(
                                            "recordsPerSecond",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Derived,
                                            Blame.Throughput,
                                            "The highest rate that passed in a search.")
                                    .onlyOf(Metric.Scope.Step)
                                    .exportedAs("capacity_records_per_second"),
                            metric(
                                            "bytesPerSecond",
                                            Unit.Bytes,
                                            OverWorkers.Derived,
                                            Merge.Derived,
                                            Blame.Throughput,
                                            "The bytes per second that were measured at that rate.")
                                    .onlyOf(Metric.Scope.Step)),
                    section(
                            "produce",
                            List.of(Requirement.Writes),
                            metric(
                                    "requestsPerSecond",
                                    Unit.Number,
                                    OverWorkers.PerSecond,
                                    Merge.Mean,
                                    Blame.Throughput,
                                    "The produce requests sent per second."),
                            metric(
                                    "batchesPerSecond",
                                    Unit.Number,
                                    OverWorkers.PerSecond,
                                    Merge.Mean,
                                    Blame.Throughput,
                                    "The batches sent per second. A request holds at most one for each partition."),
                            metric(
                                    "recordsPerBatch",
                                    Unit.Number,
                                    OverWorkers.Derived,
                                    Merge.RecordsPer,
                                    Blame.Independent,
                                    "The mean number of records in a batch.")),
                    BrokerMetricCatalog.ALL.stream(),
                    section(
                            "disruption",
                            List.of(Requirement.Disruptions),
                            metric(
                                            "unavailableSeconds",
                                            Unit.Seconds,
                                            OverWorkers.Derived,
                                            Merge.Max,
                                            Blame.Delay,
                                            "The longest time, from a disruption on, for which a partition had records due and acknowledged none.")
                                    .alsoRequires(Requirement.Acks)
                                    .exportedAs("disruption_unavailable_seconds"),
                            metric(
                                            "recoverySeconds",
                                            Unit.Seconds,
                                            OverWorkers.Derived,
                                            Merge.Max,
                                            Blame.Delay,
                                            "The time from a disruption until latency and lag were back at their earlier level, and stayed there.")
                                    .exportedAs("disruption_recovery_seconds"),
                            metric(
                                            "inSyncSeconds",
                                            Unit.Seconds,
                                            OverWorkers.Derived,
                                            Merge.Max,
                                            Blame.Independent,
                                            "The time from a disruption until every replica of the run's partitions was in sync again.")
                                    .alsoRequires(Requirement.BrokerDisruptions)
                                    .exportedAs("disruption_in_sync_seconds")),
                    section(
                            "delivery",
                            List.of(Requirement.Consumers, Requirement.Producers, Requirement.ShareGroups),
                            metric(
                                            "redelivered",
                                            Unit.Errors,
                                            OverWorkers.Sum,
                                            Merge.Sum,
                                            Blame.Independent,
                                            "How often a share group delivered a record again, after it was released or its lock had expired.")
                                    .exportedAs("redelivered_records")),
                    latency("sendDelay", null, Requirement.Writes, Requirement.FixedRate),
                    section(
                            "produce",
                            List.of(Requirement.Writes, Requirement.FixedRate, Requirement.TargetRate),
                            metric(
                                    "rateRatio",
                                    Unit.Ratio,
                                    OverWorkers.Derived,
                                    Merge.Min,
                                    Blame.Throughput,
                                    "The share of their target rate that the producers sustained, from 0 to 1. It is 1 if they were level with their schedule when the window closed. With several workloads, it is the lowest.")),
                    section(
                            "crossZone",
                            List.of(),
                            metric(
                                    "produceBytesPerSecond",
                                    Unit.Bytes,
                                    OverWorkers.PerSecond,
                                    Merge.Mean,
                                    Blame.Independent,
                                    "The bytes that the producers sent to brokers in another zone."),
                            metric(
                                    "replicationBytesPerSecond",
                                    Unit.Bytes,
                                    OverWorkers.PerSecond,
                                    Merge.Mean,
                                    Blame.Independent,
                                    "The bytes sent to each leader, times its followers in another zone."),
                            metric(
                                    "consumeBytesPerSecond",
                                    Unit.Bytes,
                                    OverWorkers.PerSecond,
                                    Merge.Mean,
                                    Blame.Independent,
                                    "The bytes that the consumers got from brokers in another zone.")),
                    section(
                            "cost",
                            List.of(Requirement.Cost),
                            monthly(
                                    "perMonth",
                                    "The whole bill for a month of 730 hours. It is absent if a part that has a price is not known."),
                            monthly(
                                    "brokersPerMonth",
                                    "The part of that bill that comes from perHour and perBrokerHour."),
                            monthly(
                                            "storagePerMonth",
                                            "The part for storing every replica of the records for cost.retention.")
                                    .alsoRequires(Requirement.StoragePrice),
                            monthly("crossZonePerMonth", "The part for the traffic between zones.")
                                    .alsoRequires(Requirement.TrafficPrice)),
                    section(
                            "disruption",
                            List.of(Requirement.Disruptions, Requirement.ConsumerDisruptions),
                            metric(
                                            "pausedSeconds",
                                            Unit.Seconds,
                                            OverWorkers.Derived,
                                            Merge.Max,
                                            Blame.Delay,
                                            "The longest time, from a disruption of consumers on, for which a partition had records waiting and no consumer read it. In a share group, it is the longest wait of a record.")
                                    .exportedAs("disruption_paused_seconds")),
                    section(
                            "consume",
                            List.of(Requirement.Consumers, Requirement.ConsumerGroups),
                            metric(
                                    "rebalances",
                                    Unit.Number,
                                    OverWorkers.Max,
                                    Merge.Max,
                                    Blame.Independent,
                                    "The most rebalances of any one group after the window opened.")),
                    section(
                            "connections",
                            List.of(Requirement.Connections),
                            metric(
                                    "open",
                                    Unit.Number,
                                    OverWorkers.Sum,
                                    Merge.Min,
                                    Blame.Throughput,
                                    "The held connections that were still open when the window closed."),
                            metric(
                                    "perSecond",
                                    Unit.Number,
                                    OverWorkers.PerSecond,
                                    Merge.Mean,
                                    Blame.Throughput,
                                    "The new connections that got their first answer each second."),
                            metric(
                                            "failed",
                                            Unit.Errors,
                                            OverWorkers.Sum,
                                            Merge.Sum,
                                            Blame.Delay,
                                            "The connections that were refused, had no answer within 10 seconds, or were held and then dropped.")
                                    .exportedAs("failed_connections")),
                    latency("connectLatency", null, Requirement.NewConnections, Requirement.Connections),
                    section(
                            "capacity",
                            List.of(Requirement.FieldSearch),
                            metric(
                                            "value",
                                            Unit.Number,
                                            OverWorkers.Derived,
                                            Merge.Derived,
                                            Blame.Throughput,
                                            "The highest value of search.field that passed.")
                                    .onlyOf(Metric.Scope.Step)))
            .flatMap(section -> section)
            .toList();

    private static final Map<String, Metric> BY_PATH =
            ALL.stream().collect(Collectors.toMap(Metric::path, metric -> metric));

    private MetricCatalog() {}

    public static Optional<Metric> find(String path) {
        return Optional.ofNullable(BY_PATH.get(path));
    }

    public static Metric get(String path) {
        return requireNonNull(BY_PATH.get(path), path);
    }

    private static Metric metric(
            String name, Unit unit, OverWorkers workers, Merge merge, Blame blame, String description) {
        return new Metric(name, unit, workers, merge, Metric.Scope.Both, blame, List.of(), description, null);
    }

    private static Metric monthly(String name, String description) {
        return metric(name, Unit.Number, OverWorkers.Derived, Merge.Mean, Blame.Independent, description)
                .onlyOf(Metric.Scope.Step);
    }

    private static Stream<Metric> section(String name, List<Requirement> requires, Metric... metrics) {
        return Arrays.stream(metrics)
                .map(each -> MetricBuilder.builder(each)
                        .path(name + "." + each.path())
                        .requires(Stream.concat(requires.stream(), each.requires().stream())
                                .toList())
                        .build());
    }

    private static Stream<Metric> latency(String name, @Nullable String prometheusName, Requirement... requires) {
        return section(
                name,
                List.of(requires),
                Arrays.stream(LatencyStatistic.values())
                        .map(each -> new Metric(
                                each.name(),
                                Unit.Milliseconds,
                                OverWorkers.Histogram,
                                Merge.Histogram,
                                Metric.Scope.Both,
                                Blame.Latency,
                                List.of(),
                                each.description(),
                                each.exported() ? prometheusName : null))
                        .toArray(Metric[]::new));
    }
}
