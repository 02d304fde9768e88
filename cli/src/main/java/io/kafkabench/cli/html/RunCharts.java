package io.kafkabench.cli.html;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.WorkloadResult;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.core.metric.MetricCatalog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Builds the charts that compare the steps of a search. */
final class RunCharts {
    private RunCharts() {}

    static List<Chart> of(RunResult run) {
        List<Chart> charts = new ArrayList<>();
        for (RunResult.Combination combination : run.combinations()) {
            if (combination.capacity() != null) {
                charts.add(search(run, combination, combination.capacity()));
            }
        }
        return Charts.nonEmpty(charts.toArray(Chart[]::new));
    }

    /** Charts latency against rate. It omits steps far above the capacity, which end early and distort the scale. */
    private static Chart search(RunResult run, RunResult.Combination combination, Capacity capacity) {
        ToDoubleFunction<StepResult> rate =
                step -> requireNonNullElse(step.plan().timeline().spans().get(0).rate(), 0.0);
        double reach = 4 * requireNonNullElse(capacity.recordsPerSecond(), Double.POSITIVE_INFINITY);
        List<StepResult> steps = run.steps().stream()
                .filter(step -> step.combination() == run.combinations().indexOf(combination)
                        && rate.applyAsDouble(step) <= reach)
                .sorted(Comparator.comparingDouble(rate))
                .toList();
        BiFunction<String, String, Chart.Line> metric = (label, path) -> Chart.Line.of(
                label,
                steps,
                step -> MetricCatalog.get(path)
                        .valueIn(
                                Stream.ofNullable(step.workloads())
                                        .flatMap(List::stream)
                                        .filter(each -> each.name()
                                                .equals(run.spec()
                                                        .at("/search/workload")
                                                        .textValue()))
                                        .findFirst()
                                        .map(WorkloadResult::results)
                                        .orElse(step.results()),
                                null));
        return new Chart(
                "Latency against rate" + (combination.name().isEmpty() ? "" : ", " + combination.name()),
                Chart.Kind.Points,
                "Target, in records per second",
                Charts.LATENCY,
                true,
                steps.stream().map(rate::applyAsDouble).toList(),
                List.of(),
                List.of(
                        metric.apply("ack p99", "ackLatency.p99Ms"),
                        metric.apply("end to end p99", "endToEndLatency.p99Ms")),
                Stream.ofNullable(capacity.recordsPerSecond())
                        .map(at -> new Chart.Mark(at, "capacity"))
                        .toList(),
                List.of());
    }
}
