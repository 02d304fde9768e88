package io.kafkabench.cli.compare;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.WorkloadResult;
import io.kafkabench.api.status.Change;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.output.Cells;
import io.kafkabench.cli.output.IntervalChart;
import io.kafkabench.cli.output.Table;
import io.kafkabench.core.experiment.Bracketed;
import io.kafkabench.core.experiment.Samples;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.SpecPaths;
import io.kafkabench.core.statistics.Changes;
import io.kafkabench.core.statistics.Scale;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares results with the first of them. Their candidates are matched by name. */
public record Comparison(List<RunResult> runs) {
    /** A worker that waited for a CPU for this share of a step makes it a poor measure of Kafka. */
    private static final double SHORT_OF_CPU = 0.2;
    /** Metrics that are left out so that the important changes stand out: minor statistics, and echoes of settings. */
    private static final Pattern MINOR = Pattern.compile(
            "window\\..*|clock\\..*|.*\\.(bytes|minMs|stdDevMs|p75Ms|p90Ms|p995Ms|p9999Ms|joinSeconds)|ackLatencyFromSend\\.(?!p50Ms|p99Ms).*");

    public static String label(int side) {
        return Character.toString('A' + side);
    }

    /** Returns, for each candidate that all the results have, its result in each. */
    public List<List<RunResult.Combination>> groups() {
        boolean single = runs.stream().allMatch(run -> run.combinations().size() == 1);
        return runs.get(0).combinations().stream()
                .map(first -> runs.stream()
                        .flatMap(run -> run.combinations().stream()
                                .filter(each -> single || each.name().equals(first.name()))
                                .limit(1))
                        .toList())
                .filter(group -> group.size() == runs.size())
                .toList();
    }

    private <T> Stream<T> sides(int from, IntFunction<T> each) {
        return IntStream.range(from, runs.size()).mapToObj(each);
    }

    public List<Table> tables() {
        return Stream.concat(
                        Stream.of(
                                new Table(
                                        List.of("Result", "Benchmark", "Run", "Finished", "Outcome"),
                                        sides(0, side -> identity(label(side), runs.get(side)))
                                                .toList()),
                                settings()),
                        groups().stream().map(this::metrics))
                .filter(table -> !table.rows().isEmpty())
                .toList();
    }

    /** Returns a sentence for each result and candidate that is compared with A. */
    public List<String> conclusions() {
        return groups().isEmpty()
                ? List.of("The results have no candidate in common, so nothing is compared.")
                : groups().stream()
                        .flatMap(group -> sides(
                                1,
                                side -> (groups().size() == 1
                                                ? ""
                                                : "At " + group.get(0).name() + ": ")
                                        + faults(group, side)
                                                .orElseGet(() -> Verdicts.of(label(side), mainChanges(group, side)))))
                        .toList();
    }

    /** No speed makes up for records that only one side lost or failed to send. */
    private static Optional<String> faults(List<RunResult.Combination> group, int side) {
        return Stream.of("delivery.lost", "produce.failed")
                .flatMap(path -> {
                    Double before = Samples.merged(group.get(0), Measure.of(path));
                    Double after = Samples.merged(group.get(side), Measure.of(path));
                    return before == null || after == null || (before > 0) == (after > 0)
                            ? Stream.empty()
                            : Stream.of(label(side) + " is " + (after > 0 ? "worse" : "better") + " than A: " + path
                                    + " is " + Decimals.brief(after) + " against " + Decimals.brief(before) + ".");
                })
                .findFirst();
    }

    /** The steps of two searches ran at different rates, so only their capacities are set against each other. */
    private List<Change> mainChanges(List<RunResult.Combination> group, int side) {
        return Verdicts.measures().stream()
                .filter(measure ->
                        measure.metric().isCapacity() == (group.get(0).capacity() != null))
                .flatMap(measure -> change(group, side, measure).stream())
                .toList();
    }

    public List<IntervalChart> charts() {
        return groups().size() != 1
                ? List.of()
                : sides(
                                1,
                                side -> new IntervalChart(
                                        "Change from A to " + label(side),
                                        mainChanges(groups().get(0), side).stream()
                                                .map(change -> new IntervalChart.Row(change.metric(), change))
                                                .toList()))
                        .toList();
    }

    /** Returns what a reader must know before trusting the conclusions. */
    public List<String> notes() {
        int unmatched = runs.stream()
                .mapToInt(run -> run.combinations().size() - groups().size())
                .sum();
        return Stream.of(
                        sides(0, side -> warnings(runs.get(side)).map(text -> label(side) + ": " + text))
                                .flatMap(each -> each),
                        Stream.of(unmatched + " candidates have no counterpart and are left out.")
                                .filter(text -> unmatched > 0),
                        Stream.of(
                                "Intervals are at 95% and come from the repeats. Separate runs also differ by drift, so a change must exceed "
                                        + Verdicts.DRIFT + "% to count. Variants in one run cancel the drift."))
                .flatMap(each -> each)
                .toList();
    }

    private static Stream<String> warnings(RunResult run) {
        double starved = run.steps().stream()
                .flatMap(step -> step.workers().stream())
                .flatMap(worker -> Stream.ofNullable(worker.generator()))
                .mapToDouble(health -> Math.max(
                        requireNonNullElse(health.starvedShare(), 0.0),
                        requireNonNullElse(health.throttledShare(), 0.0)))
                .max()
                .orElse(0);
        return Stream.of(
                        Stream.of(run.status().phase() + ". " + run.status().message())
                                .filter(text -> run.status().phase() != Phase.Passed),
                        Stream.of("A worker was short of CPU for up to " + Decimals.percent(starved)
                                        + " of a step, which adds to every latency.")
                                .filter(text -> starved >= SHORT_OF_CPU),
                        Stream.ofNullable(run.status().warnings())
                                .flatMap(List::stream)
                                .map(warning -> "Warning (" + warning.reason() + "): " + warning.message()))
                .flatMap(each -> each);
    }

    private static List<String> identity(String label, RunResult run) {
        RunStatus its = run.status().run();
        return List.of(
                label,
                run.name(),
                Cells.of(its, RunStatus::id),
                Cells.of(
                        its == null ? null : its.completionTime(),
                        time -> time.truncatedTo(ChronoUnit.SECONDS).toString()),
                String.valueOf(run.status().phase()));
    }

    private Table settings() {
        List<NavigableMap<String, String>> all =
                runs.stream().map(run -> SpecPaths.flatten(described(run))).toList();
        return new Table(
                Stream.concat(Stream.of("Setting"), sides(0, Comparison::label)).toList(),
                all.stream()
                        .flatMap(each -> each.keySet().stream())
                        .distinct()
                        .sorted()
                        .filter(field -> all.stream()
                                        .map(each -> each.getOrDefault(field, ""))
                                        .distinct()
                                        .count()
                                > 1)
                        .map(field -> Stream.concat(
                                        Stream.of(field), all.stream().map(each -> each.getOrDefault(field, "-")))
                                .toList())
                        .toList());
    }

    /** Returns the spec with the versions and cluster details, which can differ between two runs of one spec. */
    private static JsonNode described(RunResult run) {
        ObjectNode all = ((ObjectNode) SpecIdentity.withoutEnv(run.spec())).without("rerun");
        run.steps().stream()
                .filter(step -> step.environment() != null)
                .findFirst()
                .ifPresent(step -> {
                    Environment environment = requireNonNull(step.environment());
                    all.set("versions", Documents.JSON.valueToTree(environment.versions()));
                    all.set("cluster", Documents.JSON.valueToTree(environment.cluster()));
                    if (step.workloads() == null) {
                        addEffective(all.putObject("effective"), environment);
                    }
                    Stream.ofNullable(step.workloads())
                            .flatMap(List::stream)
                            .forEach(each -> Optional.ofNullable(each.environment())
                                    .ifPresent(own -> addEffective(
                                            all.withObjectProperty("effective").putObject(each.name()), own)));
                });
        return all;
    }

    /** One setting can change another by implication, as acks=1 turns idempotence off. */
    private static void addEffective(ObjectNode into, Environment environment) {
        environment.producerSettings().forEach(into.putObject("producers")::put);
        environment.consumerSettings().forEach(into.putObject("consumers")::put);
    }

    private Table metrics(List<RunResult.Combination> group) {
        Stream<@Nullable String> workloads = Stream.concat(
                Stream.of((String) null),
                group.stream()
                        .flatMap(each -> Stream.ofNullable(each.workloads()))
                        .flatMap(List::stream)
                        .map(WorkloadStatus::name)
                        .distinct());
        return new Table(
                Stream.of(
                                Stream.of(
                                        group.get(0).name().isEmpty()
                                                ? "Metric"
                                                : group.get(0).name()),
                                sides(0, Comparison::label),
                                sides(1, side -> runs.size() == 2 ? "Change" : "Change to " + label(side)))
                        .flatMap(each -> each)
                        .toList(),
                workloads
                        .flatMap(workload -> MetricCatalog.ALL.stream()
                                .filter(metric -> !MINOR.matcher(metric.path()).matches()
                                        && (workload == null || metric.scope() != Metric.Scope.Step))
                                .map(metric -> new Measure(metric, workload, null)))
                        .filter(measure -> group.stream().anyMatch(each -> Samples.merged(each, measure) != null))
                        .map(measure -> Stream.of(
                                        Stream.of(measure.path()),
                                        sides(0, side -> {
                                            double[] values = samples(group, side, measure);
                                            return Cells.of(
                                                    values.length == 0
                                                            ? Samples.merged(group.get(side), measure)
                                                            : Double.valueOf(Scale.of(values)
                                                                    .mean(values)),
                                                    measure.metric()::format);
                                        }),
                                        sides(
                                                1,
                                                side -> change(group, side, measure)
                                                        .map(Changes::describe)
                                                        .orElse("-")))
                                .flatMap(each -> each)
                                .toList())
                        .toList());
    }

    /** Returns each repeat's value. The result's own list leaves out the steps that the generator limited. */
    private double[] samples(List<RunResult.Combination> group, int side, Measure measure) {
        RunResult.Combination result = group.get(side);
        double[] ofSteps = runs.get(side).steps().stream()
                .filter(step -> result.steps().contains(step.plan().index())
                        && !step.results().partial())
                .flatMap(step -> Stream.ofNullable(measure.metric()
                        .valueIn(
                                measure.workload() == null
                                        ? step.results()
                                        : Stream.ofNullable(step.workloads())
                                                .flatMap(List::stream)
                                                .filter(each -> each.name().equals(measure.workload()))
                                                .findFirst()
                                                .map(WorkloadResult::results)
                                                .orElse(null),
                                null)))
                .mapToDouble(Double::doubleValue)
                .toArray();
        return ofSteps.length == 0
                        || (result.samples() != null && result.samples().containsKey(measure.path()))
                ? Samples.of(result, measure)
                : ofSteps;
    }

    private Optional<Change> change(List<RunResult.Combination> group, int side, Measure measure) {
        if (measure.metric().isCapacity()) {
            return Bracketed.of(group.get(side), measure)
                    .flatMap(after ->
                            Bracketed.of(group.get(0), measure).flatMap(before -> after.changeFrom(before, measure)));
        }
        double[] before = samples(group, 0, measure);
        double[] after = samples(group, side, measure);
        Double was = Samples.merged(group.get(0), measure);
        Double is = Samples.merged(group.get(side), measure);
        return Changes.unpaired(measure.path(), before, after)
                .or(() -> was == null || is == null
                        ? Optional.empty()
                        : Changes.of(measure.path(), was, is, Double.NaN, Double.NaN));
    }
}
