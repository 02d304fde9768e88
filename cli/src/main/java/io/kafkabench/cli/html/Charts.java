package io.kafkabench.cli.html;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Builds the charts of one step, or of two results that are compared. A chart with no data is left out. */
final class Charts {
    private static final String SECONDS = "Seconds after the window opened";
    static final String LATENCY = "Latency (ms, log scale)";
    private static final double NINES_STEP = 0.05;
    private static final Map<String, String> LATENCIES = new TreeMap<>(
            Map.of("ackLatency", "ack", "ackLatencyFromSend", "ack from send", "endToEndLatency", "end to end"));

    private Charts() {}

    static List<Chart> of(StepResult step) {
        // Drop the last point if the end of the drain cut it short, because it would show a false dip.
        double window =
                step.results().window() == null ? 0 : step.results().window().seconds();
        List<StepResult.Sample> points = step.series()
                .subList(
                        0,
                        step.series().size()
                                - (step.series().size() > 1
                                                && step.series()
                                                                        .get(step.series()
                                                                                        .size()
                                                                                - 1)
                                                                        .startSeconds()
                                                                + 1
                                                        > window
                                        ? 1
                                        : 0));
        boolean produces = step.results().produce() != null;
        // The groups of different workloads read different records, so their total is not divided among them.
        int groups = Math.min(step.groups().size(), step.workloads() == null ? Integer.MAX_VALUE : 1);
        List<Chart.Band> pauses = points.stream()
                .filter(point -> point.pausedShare() > 0)
                .map(point -> new Chart.Band(
                        point.startSeconds(), point.startSeconds() + point.seconds(), point.pausedShare()))
                .toList();
        BiFunction<String, Function<StepResult.Sample, @Nullable Number>, Chart.Line> line =
                (label, value) -> Chart.Line.of(label, points, value);
        List<Chart> ofClients = nonEmpty(
                overTime(
                        step,
                        points,
                        "Throughput",
                        "Records per second",
                        false,
                        List.of(),
                        line.apply("produced", point -> produces ? point.producedPerSecond() : null),
                        line.apply(
                                groups > 1 ? "consumed by each group" : "consumed",
                                point -> groups == 0 ? null : point.consumedPerSecond() / groups),
                        line.apply("target", StepResult.Sample::targetRecordsPerSecond)
                                .asDashed()),
                overTime(
                        step,
                        points,
                        "Latency over time",
                        LATENCY,
                        true,
                        List.of(),
                        line.apply(
                                "ack p99",
                                point -> step.results().ackLatency() == null || point.ackLatency() == null
                                        ? null
                                        : point.ackLatency().p99Ms()),
                        line.apply(
                                "end to end p99",
                                point -> point.endToEndLatency() == null
                                        ? null
                                        : point.endToEndLatency().p99Ms()),
                        line.apply(
                                "ack p50",
                                point -> step.results().ackLatency() == null || point.ackLatency() == null
                                        ? null
                                        : point.ackLatency().p50Ms()),
                        line.apply(
                                "end to end p50",
                                point -> point.endToEndLatency() == null
                                        ? null
                                        : point.endToEndLatency().p50Ms())),
                distribution("Latency distribution", histograms("", List.of(step))),
                overTime(
                        step,
                        points,
                        pauses.isEmpty() ? "Lag" : "Lag, shaded while the producers paused",
                        "Records behind",
                        false,
                        pauses,
                        line.apply("slowest group", StepResult.Sample::lagRecords)),
                overTime(
                        step,
                        points,
                        "The busiest worker",
                        "Percent of one CPU",
                        false,
                        List.of(),
                        line.apply("CPU", point -> 100 * point.cpuCores()),
                        line.apply("paused for GC", point -> 100 * point.gcShare())),
                balance(step),
                BrokerCharts.load(step));
        Chart axis = overTime(step, points, "", "", false, List.of());
        return Stream.of(WorkloadCharts.of(step, axis), ofClients, RampCharts.of(step), BrokerCharts.of(step, axis))
                .flatMap(List::stream)
                .toList();
    }

    static List<Chart> overlaid(List<StepResult> a, List<StepResult> b) {
        Map<String, Histogram> both = new TreeMap<>(histograms(" A", a));
        both.putAll(histograms(" B", b));
        both.keySet().removeIf(name -> name.startsWith("ack from send"));
        List<List<StepResult.Sample>> sides = Stream.of(a, b)
                .map(steps -> steps.stream()
                        .limit(1)
                        .flatMap(step -> step.series().stream()
                                .limit(Math.max(1, step.series().size() - 1)))
                        .filter(point -> point.startSeconds() >= 0)
                        .toList())
                .toList();
        List<Double> x = sides.stream()
                .flatMap(List::stream)
                .map(Charts::middle)
                .distinct()
                .sorted()
                .toList();
        Function<Function<StepResult.Sample, @Nullable Number>, List<Chart.Line>> lines = value -> IntStream.range(0, 2)
                .mapToObj(side -> Chart.Line.of(
                        side == 0 ? "A" : "B",
                        x,
                        at -> sides.get(side).stream()
                                .filter(point -> middle(point) == at)
                                .findFirst()
                                .map(value)
                                .orElse(null)))
                .toList();
        return nonEmpty(
                distribution("Latency distribution", both),
                new Chart(
                        "Throughput",
                        Chart.Kind.Time,
                        SECONDS,
                        "Records produced per second",
                        false,
                        x,
                        List.of(),
                        lines.apply(StepResult.Sample::producedPerSecond),
                        List.of(),
                        List.of()),
                new Chart(
                        "Ack p99 over time",
                        Chart.Kind.Time,
                        SECONDS,
                        LATENCY,
                        true,
                        x,
                        List.of(),
                        lines.apply(point -> point.ackLatency() == null
                                ? null
                                : point.ackLatency().p99Ms()),
                        List.of(),
                        List.of()));
    }

    private static Chart overTime(
            StepResult step,
            List<StepResult.Sample> points,
            String title,
            String yLabel,
            boolean logY,
            List<Chart.Band> bands,
            Chart.Line... lines) {
        List<Chart.Mark> marks = new ArrayList<>(step.phases().stream()
                .map(phase -> new Chart.Mark(phase.startSeconds(), phase.name()))
                .toList());
        if (marks.isEmpty() && !step.plan().timeline().warmup().isZero()) {
            marks.add(new Chart.Mark(0, "window"));
        }
        Optional.ofNullable(step.results().window())
                .ifPresent(window -> marks.add(new Chart.Mark(window.seconds(), "drain")));
        Stream.ofNullable(step.workloads())
                .flatMap(List::stream)
                .filter(each -> each.startSeconds() > 0)
                .forEach(each -> marks.add(new Chart.Mark(each.startSeconds(), each.name())));
        Stream.ofNullable(step.disruptions())
                .flatMap(List::stream)
                .forEach(each -> marks.add(new Chart.Mark(
                        each.startSeconds(), each.action() + (each.broker() == null ? "" : " " + each.broker()))));
        return new Chart(
                title,
                Chart.Kind.Time,
                SECONDS,
                yLabel,
                logY,
                points.stream().map(Charts::middle).toList(),
                List.of(),
                List.of(lines),
                marks,
                bands);
    }

    private static double middle(StepResult.Sample point) {
        return point.startSeconds() + point.seconds() / 2.0;
    }

    private static Map<String, Histogram> histograms(String suffix, List<StepResult> steps) {
        Map<String, Histogram> merged = new TreeMap<>();
        steps.forEach(step -> LATENCIES.forEach((name, label) -> Optional.ofNullable(
                        step.histograms().get(name))
                .ifPresent(encoded ->
                        Histograms.add(merged.computeIfAbsent(label + suffix, unused -> Histograms.fine()), encoded))));
        return merged;
    }

    /** Builds the percentile chart. Each curve ends at the highest percentile that its sample count supports. */
    private static Chart distribution(String title, Map<String, Histogram> histograms) {
        double most = Math.log10((double) histograms.values().stream()
                .mapToLong(Histogram::getTotalCount)
                .max()
                .orElse(1));
        List<Double> nines = IntStream.rangeClosed(0, (int) Math.ceil(most / NINES_STEP))
                .mapToObj(i -> Decimals.round(i * NINES_STEP, 2))
                .toList();
        List<Chart.Line> lines = histograms.entrySet().stream()
                .sorted(Comparator.comparing(entry -> entry.getKey().contains("from send")))
                .map(entry -> Chart.Line.of(
                        entry.getKey(),
                        nines,
                        at -> at - NINES_STEP
                                        > Math.log10((double) entry.getValue().getTotalCount())
                                ? null
                                : entry.getValue().getValueAtPercentile(100 - 100 * Math.pow(10, -at)) / 1000.0))
                .toList();
        return new Chart(
                title,
                Chart.Kind.Percentile,
                "Percentile",
                LATENCY,
                true,
                nines,
                List.of(),
                lines,
                List.of(),
                List.of());
    }

    private static Chart balance(StepResult step) {
        List<StepResult.PartitionResult> partitions = step.partitions();
        boolean oneTopic = partitions.stream()
                        .map(StepResult.PartitionResult::topic)
                        .distinct()
                        .count()
                == 1;
        List<String> names = partitions.stream()
                .map(each -> (oneTopic ? "" : each.topic().replaceFirst(".*?-((w\\d+-)?t\\d+)$", "$1") + "/")
                        + each.partition())
                .toList();
        return Chart.bars(
                "Partition balance",
                "Partition",
                "Records",
                names,
                List.of(
                        partitions.stream().allMatch(each -> each.produced() == 0)
                                ? Chart.Line.of("consumed", partitions, StepResult.PartitionResult::consumed)
                                : Chart.Line.of("produced", partitions, StepResult.PartitionResult::produced)));
    }

    static List<Chart> nonEmpty(Chart... charts) {
        return Arrays.stream(charts).filter(chart -> !chart.lines().isEmpty()).toList();
    }
}
