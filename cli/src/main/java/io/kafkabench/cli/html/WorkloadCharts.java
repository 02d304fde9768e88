package io.kafkabench.cli.html;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.WorkloadResult;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Charts a step's named workloads against each other, on the same time axis as the totals. */
final class WorkloadCharts {
    /** More lines than this cannot be told apart, so the workloads are drawn in several charts. */
    private static final int MAX_LINES = 4;

    private record Panel(
            String title,
            String unit,
            boolean log,
            BiFunction<WorkloadResult, StepResult.Sample, @Nullable Number> value) {}

    private static final List<Panel> PANELS = List.of(
            new Panel(
                    "Throughput by workload",
                    "Records per second",
                    false,
                    (workload, point) -> workload.results().produce() != null
                            ? point.producedPerSecond()
                            : point.consumedPerSecond()),
            new Panel(
                    "Ack p99 by workload",
                    Charts.LATENCY,
                    true,
                    (workload, point) -> workload.results().ackLatency() == null || point.ackLatency() == null
                            ? null
                            : point.ackLatency().p99Ms()),
            new Panel(
                    "End to end p99 by workload",
                    Charts.LATENCY,
                    true,
                    (workload, point) -> point.endToEndLatency() == null
                            ? null
                            : point.endToEndLatency().p99Ms()),
            new Panel("Lag by workload", "Records behind", false, (workload, point) -> point.lagRecords()));

    private WorkloadCharts() {}

    /** {@code axis} is a chart of the step over time, whose points and marks these charts share. */
    static List<Chart> of(StepResult step, Chart axis) {
        List<WorkloadResult> all = requireNonNullElse(step.workloads(), List.of());
        return Charts.nonEmpty(PANELS.stream()
                .flatMap(panel -> IntStream.iterate(0, first -> first < all.size(), first -> first + MAX_LINES)
                        .mapToObj(first -> new Chart(
                                panel.title(),
                                Chart.Kind.Time,
                                axis.xLabel(),
                                panel.unit(),
                                panel.log(),
                                axis.x(),
                                List.of(),
                                all.stream()
                                        .skip(first)
                                        .limit(MAX_LINES)
                                        .map(workload -> Chart.Line.of(
                                                workload.name(),
                                                axis.x(),
                                                at -> valueAt(workload, panel, at - workload.startSeconds())))
                                        .toList(),
                                axis.marks(),
                                List.of())))
                .toArray(Chart[]::new));
    }

    private static @Nullable Number valueAt(WorkloadResult workload, Panel panel, double at) {
        return workload.series().stream()
                .filter(point -> point.startSeconds() <= at && at < point.startSeconds() + point.seconds())
                .findFirst()
                .map(point -> panel.value().apply(workload, point))
                .orElse(null);
    }
}
