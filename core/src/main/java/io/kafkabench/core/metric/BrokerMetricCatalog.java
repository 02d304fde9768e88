package io.kafkabench.core.metric;

import io.kafkabench.core.metric.Metric.Blame;
import io.kafkabench.core.metric.Metric.Merge;
import io.kafkabench.core.metric.Metric.Requirement;
import io.kafkabench.core.metric.Metric.Unit;
import java.util.List;

/** Declares the section {@code brokers} of the {@link MetricCatalog}. */
final class BrokerMetricCatalog {

    static final List<Metric> ALL = List.of(
            scraped("cpuCores", Unit.Number, "The CPU cores that the broker's process used.")
                    .exportedAs("broker_cpu_cores"),
            scraped("gcShare", Unit.Ratio, "The share of the time for which it paused to collect garbage."),
            scraped(
                            "requestHandlerIdle",
                            Unit.Ratio,
                            "The share of the time for which its request handler threads were idle.")
                    .exportedAs("broker_request_handler_idle_ratio"),
            scraped(
                    "networkThreadIdle",
                    Unit.Ratio,
                    "The share of the time for which the network threads of its busiest listener were idle."),
            scraped(
                    "bytesInPerSecond",
                    Unit.Bytes,
                    "The bytes per second that it took from all producers, including other applications'."),
            scraped("bytesOutPerSecond", Unit.Bytes, "The bytes per second that it sent to all consumers."),
            scraped(
                    "produceQueueMs",
                    Unit.Milliseconds,
                    "The mean time that a produce request waited for a handler thread, to the nearest millisecond."),
            scraped(
                    "produceLocalMs",
                    Unit.Milliseconds,
                    "The mean time that it took to append a produce request to its log, to the nearest millisecond."),
            scraped(
                    "produceRemoteMs",
                    Unit.Milliseconds,
                    "The mean time that a produce request waited for the followers, to the nearest millisecond."),
            metric(
                    "underReplicatedPartitions",
                    Unit.Number,
                    Merge.Max,
                    Blame.Independent,
                    List.of(Requirement.Monitoring),
                    "The most under-replicated partitions that it led in any scrape."),
            scraped(
                    "diskIops",
                    Unit.Number,
                    "The reads and writes per second on its node's disks. It needs the node exporter."),
            scraped(
                    "diskBytesPerSecond",
                    Unit.Bytes,
                    "The bytes read and written per second on its node's disks or, without the node exporter, by its process."),
            scraped(
                    "diskBusy",
                    Unit.Ratio,
                    "The share of the time for which its node's busiest disk had work. It needs the node exporter."),
            scraped(
                    "ioWait",
                    Unit.Ratio,
                    "The share of its node's CPU time that was spent waiting for disks. It needs the node exporter."),
            scraped(
                    "networkBytesPerSecond",
                    Unit.Bytes,
                    "The bytes sent and received per second on its node's busiest interface. It needs the node exporter."),
            metric(
                    "ackP99Ms",
                    Unit.Milliseconds,
                    Merge.Max,
                    Blame.Delay,
                    List.of(Requirement.Writes, Requirement.Acks),
                    "The 99th percentile of ack latency in the partitions that it led, as the producers measured it."),
            metric(
                    "leaderShare",
                    Unit.Ratio,
                    Merge.Max,
                    Blame.Independent,
                    List.of(),
                    "The share of the run's partitions that it led when the step began."));

    private BrokerMetricCatalog() {}

    private static Metric scraped(String name, Unit unit, String description) {
        return metric(
                name,
                unit,
                Merge.Mean,
                unit == Unit.Bytes ? Blame.Throughput : Blame.Independent,
                List.of(Requirement.Monitoring),
                description);
    }

    private static Metric metric(
            String name, Unit unit, Merge repeats, Blame blame, List<Requirement> requires, String description) {
        return new Metric(
                "brokers." + name,
                unit,
                Metric.OverWorkers.Derived,
                repeats,
                Metric.Scope.Step,
                blame,
                requires,
                description,
                null);
    }
}
