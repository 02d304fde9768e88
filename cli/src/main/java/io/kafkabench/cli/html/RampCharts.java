package io.kafkabench.cli.html;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.results.WorkloadResult;
import io.kafkabench.api.units.Durations;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Charts latency against the target rate for each phase that is a ramp. */
final class RampCharts {
    private RampCharts() {}

    static List<Chart> of(StepResult step) {
        List<Chart> ofAll = of(step.plan().timeline(), step.series(), "");

        List<WorkloadResult> results = requireNonNullElse(step.workloads(), List.of());
        return !ofAll.isEmpty()
                ? ofAll
                : IntStream.range(0, results.size())
                        .mapToObj(index -> of(
                                step.plan().workload(index).timeline(),
                                results.get(index).series(),
                                ", " + results.get(index).name()))
                        .flatMap(List::stream)
                        .toList();
    }

    private static List<Chart> of(Timeline timeline, List<StepResult.Sample> series, String suffix) {
        List<Timeline.Span> spans = timeline.spans();
        long[] ends = timeline.spanEnds();
        return Charts.nonEmpty(IntStream.range(0, spans.size())
                .filter(index -> spans.get(index).rampTo() != null)
                .mapToObj(index -> chart(series, spans.get(index), ends[index] / 1e9, suffix))
                .toArray(Chart[]::new));
    }

    private static Chart chart(List<StepResult.Sample> series, Timeline.Span ramp, double end, String suffix) {
        double start = end - Durations.seconds(ramp.duration());
        List<StepResult.Sample> points = series.stream()
                .filter(point -> point.startSeconds() >= start
                        && point.startSeconds() + point.seconds() <= end
                        && point.targetRecordsPerSecond() != null)
                .sorted(Comparator.comparingDouble(RampCharts::rate))
                .toList();
        return new Chart(
                "Latency against rate, " + ramp.name() + suffix,
                Chart.Kind.Points,
                "Target, in records per second",
                Charts.LATENCY,
                true,
                points.stream().map(RampCharts::rate).toList(),
                List.of(),
                List.of(
                        Chart.Line.of(
                                "ack p50",
                                points,
                                point -> point.ackLatency() == null
                                        ? null
                                        : point.ackLatency().p50Ms()),
                        Chart.Line.of(
                                "ack p99",
                                points,
                                point -> point.ackLatency() == null
                                        ? null
                                        : point.ackLatency().p99Ms()),
                        Chart.Line.of(
                                "end to end p99",
                                points,
                                point -> point.endToEndLatency() == null
                                        ? null
                                        : point.endToEndLatency().p99Ms())),
                List.of(),
                List.of());
    }

    private static double rate(StepResult.Sample point) {
        return requireNonNull(point.targetRecordsPerSecond());
    }
}
