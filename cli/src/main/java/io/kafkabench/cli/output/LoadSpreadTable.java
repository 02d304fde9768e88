package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.StoredPlan;
import io.kafkabench.protocol.report.BrokerMetricNames;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.stream.Stream;

/** Shows how the load fell over the brokers and their partitions, in a run where KafkaProducer chose the partitions. */
final class LoadSpreadTable {
    private static final int MAX_ROWS = 60;

    private LoadSpreadTable() {}

    static Table of(RunResult run) {
        boolean shown = run.steps().stream().map(StepResult::plan).anyMatch(StoredPlan::kafkaPartitions);
        return new Table(
                List.of("Load in step", "Broker", "Leaders", "Bytes", "Least in a partition", "Most in a partition"),
                run.steps().stream()
                        .filter(step -> shown)
                        .flatMap(step -> Stream.ofNullable(step.brokers())
                                .flatMap(List::stream)
                                .map(broker -> row(step, broker)))
                        .limit(MAX_ROWS)
                        .toList());
    }

    private static List<String> row(StepResult step, BrokerResult broker) {
        double total = requireNonNull(step.brokers()).stream()
                .mapToDouble(LoadSpreadTable::acked)
                .sum();
        LongSummaryStatistics led = step.partitions().stream()
                .filter(partition -> Objects.equals(partition.leader(), broker.id()))
                .mapToLong(StepResult.PartitionResult::produced)
                .summaryStatistics();
        return List.of(
                step.name().isEmpty() ? "all" : step.name(),
                Integer.toString(broker.id()),
                Cells.of(broker.metrics().get("leaderShare"), Cells::percent),
                total == 0 ? "" : Cells.percent(acked(broker) / total),
                led.getCount() == 0 ? "" : Cells.count(led.getMin()),
                led.getCount() == 0 ? "" : Cells.count(led.getMax()));
    }

    private static double acked(BrokerResult broker) {
        return broker.metrics().getOrDefault(BrokerMetricNames.ACKED_BYTES, 0.0);
    }
}
