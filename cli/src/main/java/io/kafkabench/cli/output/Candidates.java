package io.kafkabench.cli.output;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.RunResultCombinationBuilder;
import io.kafkabench.api.spec.WorkloadSpec;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Change;
import io.kafkabench.api.status.CombinationStatus;
import io.kafkabench.api.status.Ending;
import io.kafkabench.core.experiment.Samples;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.Load;
import io.kafkabench.core.spec.SpecPaths;
import io.kafkabench.core.statistics.Changes;
import io.kafkabench.core.statistics.Scale;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Presents a run's candidates side by side: the metrics in which they differ, and each one's change with its interval. */
public final class Candidates {
    /** A metric is shown if its highest value exceeds its lowest by this factor. */
    private static final double DIFFERS = 1.03;

    private static final Map<String, String> TITLES = titles(
            "capacity.recordsPerSecond",
            "Capacity",
            "produce.recordsPerSecond",
            "Produce",
            "produce.bytesPerSecond",
            "Bytes",
            "produce.wireBytesPerSecond",
            "On the wire",
            "consume.recordsPerSecond",
            "Consume",
            "ackLatency.p50Ms",
            "Ack p50",
            "ackLatency.p99Ms",
            "Ack p99",
            "endToEndLatency.p50Ms",
            "E2E p50",
            "endToEndLatency.p99Ms",
            "E2E p99",
            "disruption.unavailableSeconds",
            "Unavailable",
            "disruption.recoverySeconds",
            "Recovery",
            "delivery.lost",
            "Lost",
            "delivery.duplicated",
            "Duplicated",
            "brokers.cpuCores",
            "Broker CPUs",
            "cost.perGiB",
            "Cost/GiB",
            "cost.brokersPerMonth",
            "Brokers/month",
            "cost.storagePerMonth",
            "Storage/month",
            "cost.crossZonePerMonth",
            "Cross-zone/month",
            "cost.perMonth",
            "Cost/month");

    private final RunResult run;
    private final List<RunResult.Combination> all;
    private final Optional<Measure> decisive;

    public Candidates(RunResult run) {
        this.run = run;
        this.all = run.stepCount() > 0
                ? run.combinations()
                : Stream.ofNullable(run.status().combinations())
                        .flatMap(List::stream)
                        .map(Candidates::ofStatus)
                        .toList();
        this.decisive = Stream.of(
                        planner(run).stream().flatMap(planner -> planner.comparisons().measures().stream()),
                        Stream.of(
                                        "capacity.recordsPerSecond",
                                        "endToEndLatency.p99Ms",
                                        "ackLatency.p99Ms",
                                        "consume.recordsPerSecond")
                                .map(Measure::of))
                .flatMap(each -> each)
                .filter(measure -> all.stream()
                        .anyMatch(each -> change(each, measure)
                                .filter(change -> change.lowPercent() != null
                                        || run.status().choice() != null)
                                .isPresent()))
                .findFirst();
    }

    private static Map<String, String> titles(String... pathsAndTitles) {
        Map<String, String> titles = new LinkedHashMap<>();
        for (int i = 0; i < pathsAndTitles.length; i += 2) {
            titles.put(pathsAndTitles[i], pathsAndTitles[i + 1]);
        }
        return titles;
    }

    /** A status has only the main metrics of each candidate. */
    private static RunResult.Combination ofStatus(CombinationStatus status) {
        Map<String, List<Double>> values = new HashMap<>();
        SpecPaths.flatten(Documents.JSON.valueToTree(status.results()))
                .forEach((path, value) ->
                        MetricCatalog.find(path).ifPresent(metric -> values.put(path, List.of(Double.valueOf(value)))));
        return RunResultCombinationBuilder.builder()
                .name(status.name())
                .verdict(new Ending(status.phase(), "", ""))
                .capacity(status.capacity())
                .steps(List.of())
                .changes(status.changes())
                .samples(values)
                .bottleneck(status.bottleneck() == null ? null : new Bottleneck(status.bottleneck(), null, ""))
                .build();
    }

    /** It is empty for a stored spec that this release would refuse. */
    static Optional<RunPlanner> planner(RunResult run) {
        try {
            return Optional.of(RunPlanner.preview(run.spec()));
        } catch (InvalidSpecException e) {
            return Optional.empty();
        }
    }

    /** Returns true if the run set its candidates against each other, so that a report opens with that. */
    public boolean areCompared() {
        return all.size() > 1
                && (decisive.isPresent()
                        || run.status().choice() != null
                        || run.spec().has("variants"));
    }

    private static Optional<Change> change(RunResult.Combination candidate, Measure measure) {
        return Stream.ofNullable(candidate.changes())
                .flatMap(List::stream)
                .filter(change -> change.metric().equals(measure.path()))
                .findFirst();
    }

    public static @Nullable Double value(RunResult.Combination candidate, Measure measure) {
        double[] samples = Samples.of(candidate, measure);
        return samples.length == 0
                ? Samples.merged(candidate, measure)
                : Double.valueOf(Scale.of(samples).mean(samples));
    }

    private boolean differs(Measure measure) {
        DoubleSummaryStatistics values = all.stream()
                .flatMap(each -> Stream.ofNullable(value(each, measure)))
                .mapToDouble(Double::doubleValue)
                .summaryStatistics();
        return values.getMax() > values.getMin() * DIFFERS;
    }

    private static String title(Measure measure) {
        return TITLES.getOrDefault(measure.path(), measure.path());
    }

    public Table table() {
        List<Measure> others = TITLES.keySet().stream()
                .map(Measure::of)
                .filter(each ->
                        !decisive.equals(Optional.of(each)) && (each.metric().isCapacity() || differs(each)))
                .toList();
        return new Table(
                        Stream.of(
                                        Stream.of("Candidate", "Outcome", "Rounds"),
                                        decisive.stream()
                                                .flatMap(measure -> Stream.of(
                                                        title(measure),
                                                        all.get(0).capacity() == null
                                                                ? "Change (95% interval)"
                                                                : "Change (range)")),
                                        others.stream().map(Candidates::title),
                                        Stream.of("Bottleneck"))
                                .flatMap(each -> each)
                                .toList(),
                        all.stream()
                                .filter(each -> !each.name().isEmpty())
                                .map(each -> Stream.of(
                                                Stream.of(
                                                        each.name() + (isChosen(each) ? " (chosen)" : ""),
                                                        each.verdict().phase().name(),
                                                        each.capacity() != null || run.stepCount() <= all.size()
                                                                ? ""
                                                                : Integer.toString(each.steps()
                                                                        .size())),
                                                decisive.stream()
                                                        .flatMap(measure -> Stream.of(
                                                                cell(each, measure),
                                                                change(each, measure)
                                                                        .map(Changes::describe)
                                                                        .orElse(
                                                                                each.changes() == null
                                                                                        ? "reference"
                                                                                        : "-"))),
                                                others.stream().map(measure -> cell(each, measure)),
                                                Stream.of(
                                                        each.bottleneck() == null
                                                                        || each.bottleneck()
                                                                                        .kind()
                                                                                == BottleneckKind.None
                                                                ? ""
                                                                : each.bottleneck()
                                                                        .kind()
                                                                        .name()))
                                        .flatMap(cells -> cells)
                                        .toList())
                                .toList())
                .withoutEmptyColumns();
    }

    private boolean isChosen(RunResult.Combination candidate) {
        return run.status().choice() != null
                && candidate.name().equals(run.status().choice().name());
    }

    private static String cell(RunResult.Combination candidate, Measure measure) {
        return Cells.of(value(candidate, measure), measure.metric()::format);
    }

    /** Returns what the thresholds require of the capacity, which a chart marks as the goal. */
    public Optional<Threshold> goal() {
        return planner(run).stream()
                .flatMap(planner -> planner.thresholds().stream())
                .filter(rule -> rule.metric().isCapacity() && !rule.isRelative())
                .findFirst();
    }

    public Optional<IntervalChart> chart() {
        return decisive.map(measure -> new IntervalChart(
                "Change in " + measure.path()
                        + all.stream()
                                .flatMap(each -> Stream.ofNullable(each.against()))
                                .distinct()
                                .reduce((one, other) -> "the reference")
                                .map(name -> " from " + name)
                                .orElse(""),
                all.stream()
                        .flatMap(each ->
                                change(each, measure)
                                        .map(change -> new IntervalChart.Row(each.name(), change))
                                        .stream())
                        .toList()));
    }

    /** Returns the winner's client settings as properties files, if the candidates differ in those. */
    public Optional<String> properties() {
        return planner(run)
                .flatMap(planner -> planner.candidates().stream()
                        .filter(each -> run.status().choice() != null
                                && each.name().equals(run.status().choice().name()))
                        .findFirst()
                        .map(winner -> Load.of(winner.spec()).workloads().stream()
                                .map(WorkloadSpec::name)
                                .flatMap(workload -> Stream.of("producers", "consumers")
                                        .map(clients -> Map.entry(workload, clients)))
                                .flatMap(section -> {
                                    String clients = section.getValue();
                                    Function<Candidate, JsonNode> settings =
                                            each -> Load.of(each.spec()).workloads().stream()
                                                    .filter(workload ->
                                                            workload.name().equals(section.getKey()))
                                                    .findFirst()
                                                    .map(workload -> Documents.JSON
                                                            .valueToTree(workload)
                                                            .path(clients)
                                                            .path("config"))
                                                    .orElse(MissingNode.getInstance());
                                    return planner.candidates().stream()
                                                            .map(settings)
                                                            .distinct()
                                                            .count()
                                                    == 1
                                            ? Stream.empty()
                                            : Stream.of("# " + clients.replaceFirst("s$", "") + ".properties of "
                                                    + winner.name()
                                                    + (section.getKey().isEmpty() ? "" : ", for " + section.getKey())
                                                    + "\n"
                                                    + (settings.apply(winner).isEmpty()
                                                            ? "# Kafka's defaults\n"
                                                            : SpecPaths.flatten(settings.apply(winner))
                                                                    .entrySet()
                                                                    .stream()
                                                                    .map(setting -> Terminal.sanitize(setting.getKey()
                                                                                    + "="
                                                                                    + setting.getValue()
                                                                                            .replace("\\", "\\\\"))
                                                                            + "\n")
                                                                    .collect(joining())));
                                })
                                .map(file ->
                                        file.lines().map(Terminal::sanitize).collect(joining("\n", "", "\n")))
                                .collect(joining("\n"))))
                .filter(files -> !files.isEmpty());
    }
}
