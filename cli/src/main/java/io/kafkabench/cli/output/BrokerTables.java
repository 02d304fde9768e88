package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.protocol.report.BrokerMetricNames;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the tables of the brokers and the hottest partitions, for the one step that a run's results come from. */
final class BrokerTables {
    private static final int MAX_BROKERS = 30;
    private static final int MAX_PARTITIONS = 3;

    private record Column(String title, String metric, Function<Double, String> cell) {}

    private static final List<Column> COLUMNS = List.of(
            new Column("Leaders", "leaderShare", Cells::percent),
            new Column("Acked", BrokerMetricNames.ACKED_BYTES, Cells::bytesPerSecond),
            new Column("Ack p99", "ackP99Ms", Cells::millis),
            new Column("Throttled", BrokerMetricNames.THROTTLE, millis -> millis == 0 ? "" : Cells.millis(millis)),
            new Column("CPUs", "cpuCores", Cells::number),
            new Column("Handlers idle", "requestHandlerIdle", Cells::percent),
            new Column("Network idle", "networkThreadIdle", Cells::percent),
            new Column("Disk busy", "diskBusy", Cells::percent),
            new Column("IOPS", "diskIops", Cells::number));

    private BrokerTables() {}

    static List<Table> of(RunResult run) {
        List<Integer> shown =
                run.combinations().size() == 1 ? run.combinations().get(0).steps() : List.of();
        return Stream.concat(
                        run.steps().stream()
                                .filter(step -> shown.equals(List.of(step.plan().index())))
                                .flatMap(step -> Stream.of(brokers(step), hottest(step))),
                        Stream.of(LoadSpreadTable.of(run)))
                .toList();
    }

    private static Table brokers(StepResult step) {
        return new Table(
                Stream.concat(Stream.of("Broker"), COLUMNS.stream().map(Column::title))
                        .toList(),
                Stream.ofNullable(step.brokers())
                        .flatMap(List::stream)
                        .sorted(Comparator.comparing(broker -> -broker.metrics().getOrDefault("ackP99Ms", 0.0)))
                        .limit(MAX_BROKERS)
                        .sorted(Comparator.comparing(BrokerResult::id))
                        .map(broker -> Stream.concat(
                                        Stream.of(Integer.toString(broker.id())),
                                        COLUMNS.stream()
                                                .map(column -> Cells.of(
                                                        broker.metrics().get(column.metric()), column.cell())))
                                .toList())
                        .toList());
    }

    /** Lists only partitions that stand out in their own topic, with twice the mean load, or twice the mean lag and more than a few polls' worth. */
    private static Table hottest(StepResult step) {
        ToLongFunction<StepResult.PartitionResult> load = partition -> Math.max(
                partition.produced(),
                partition.consumed() / Math.max(1, step.groups().size()));
        ToLongFunction<StepResult.PartitionResult> lag = partition -> requireNonNullElse(partition.lagRecords(), 0L);
        return new Table(
                List.of("Hot partition", "Leader", "Records", "Lag"),
                Stream.of(load, lag)
                        .flatMap(by -> {
                            Map<String, Double> means = step.partitions().stream()
                                    .collect(Collectors.groupingBy(
                                            StepResult.PartitionResult::topic, Collectors.averagingLong(by)));
                            return step.partitions().stream()
                                    .filter(partition -> by.applyAsLong(partition)
                                            > Math.max(1000, 2 * means.getOrDefault(partition.topic(), 0.0)))
                                    .sorted(Comparator.comparingLong(by).reversed())
                                    .limit(MAX_PARTITIONS);
                        })
                        .distinct()
                        .map(partition -> List.of(
                                partition.topic() + "/" + partition.partition(),
                                Cells.of(partition.leader(), Object::toString),
                                Cells.count(load.applyAsLong(partition)),
                                Cells.count(partition.lagRecords())))
                        .toList());
    }
}
