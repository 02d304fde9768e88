package io.kafkabench.cli.output;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.MetricCatalog;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the table of a run's named workloads. */
final class WorkloadTables {
    private WorkloadTables() {}

    /** A sweep has a row for each workload of each combination. */
    static Table of(RunResult run) {
        Stream<List<String>> rows = run.combinations().isEmpty()
                ? rows("", run.status().workloads())
                : run.combinations().stream()
                        .flatMap(each -> rows(each.name().isEmpty() ? "" : ", " + each.name(), each.workloads()));
        return new Table(
                List.of(
                        "Workload",
                        "Seconds",
                        "Produce/s",
                        "Bytes",
                        "Consume/s",
                        "Ack p99",
                        "E2E p99",
                        "Peak lag",
                        "Caught up",
                        "Failed",
                        "Lost",
                        "Unread"),
                rows.toList());
    }

    private static Stream<List<String>> rows(String suffix, @Nullable List<WorkloadStatus> workloads) {
        return Stream.ofNullable(workloads).flatMap(List::stream).map(each -> {
            BiFunction<String, Function<Double, String>, String> cell =
                    (path, format) -> Cells.of(MetricCatalog.get(path).valueIn(each.results(), null), format);
            return List.of(
                    each.name() + suffix,
                    cell.apply("window.seconds", Cells::number),
                    cell.apply("produce.recordsPerSecond", Cells::number),
                    cell.apply("produce.bytesPerSecond", Cells::bytesPerSecond),
                    cell.apply("consume.recordsPerSecond", Cells::number),
                    cell.apply("ackLatency.p99Ms", Cells::millis),
                    cell.apply("endToEndLatency.p99Ms", Cells::millis),
                    cell.apply("lag.peakRecords", Decimals::exact),
                    cell.apply("lag.drainSeconds", DisruptionTables::seconds),
                    cell.apply("produce.failed", Decimals::exact),
                    cell.apply("delivery.lost", Decimals::exact),
                    cell.apply("delivery.unread", Decimals::exact));
        });
    }
}
