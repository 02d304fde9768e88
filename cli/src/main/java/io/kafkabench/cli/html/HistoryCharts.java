package io.kafkabench.cli.html;

import static java.util.stream.Collectors.joining;

import io.kafkabench.cli.output.RunHistory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Builds the trend charts of a benchmark's kept runs. Each marks the baseline and the changes of spec or cluster. */
final class HistoryCharts {
    private final List<RunHistory.Run> runs;

    private HistoryCharts(List<RunHistory.Run> runs) {
        this.runs = runs;
    }

    static List<Chart> of(RunHistory history) {
        HistoryCharts charts = new HistoryCharts(history.runs());
        return Charts.nonEmpty(
                charts.trend("Capacity", "Records per second", "capacity.recordsPerSecond"),
                charts.trend(
                        "Throughput", "Records per second", "produce.recordsPerSecond", "consume.recordsPerSecond"),
                charts.trend("Ack latency", "Milliseconds", "ackLatency.p99Ms", "ackLatency.p50Ms"),
                charts.trend("End-to-end latency", "Milliseconds", "endToEndLatency.p99Ms", "endToEndLatency.p50Ms"));
    }

    /** The baseline's value of the first metric is drawn as a dashed line, from the baseline's run on. */
    private Chart trend(String title, String unit, String... paths) {
        List<Chart.Line> lines = new ArrayList<>(Arrays.stream(paths)
                .map(path -> Chart.Line.of(path, runs, run -> run.metric(path)))
                .toList());
        runs.stream()
                .filter(run -> run.entry().baseline())
                .limit(1)
                .forEach(baseline -> lines.add(Chart.Line.of(
                                "baseline",
                                runs,
                                run -> run.entry().number() < baseline.entry().number()
                                        ? null
                                        : baseline.metric(paths[0]))
                        .asDashed()));
        List<Chart.Mark> marks = runs.stream()
                .map(run -> new Chart.Mark(
                        run.entry().number(),
                        Stream.concat(
                                        run.differences().stream().limit(1),
                                        Stream.of(
                                                run.change().isEmpty() ? "" : "changed",
                                                run.entry().baseline() ? "baseline" : ""))
                                .filter(label -> !label.isEmpty())
                                .collect(joining(", "))))
                .filter(mark -> !mark.label().isEmpty())
                .toList();
        return new Chart(
                title,
                Chart.Kind.Points,
                "Run",
                unit,
                false,
                runs.stream().map(run -> (double) run.entry().number()).toList(),
                List.of(),
                lines,
                marks,
                List.of());
    }
}
