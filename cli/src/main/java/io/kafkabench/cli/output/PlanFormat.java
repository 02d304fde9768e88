package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.memory.WorkerMemory;
import io.kafkabench.core.plan.Comparisons;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.SearchRange;
import io.kafkabench.core.plan.Soak;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.plan.ConnectionPlan;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.ResourceEstimate;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.engine.batch.Codecs;
import io.kafkabench.worker.engine.batch.CompressionEstimate;
import io.kafkabench.worker.records.AvroSchemas;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Renders a run's plan: its steps, their time and bytes, each worker's load, and how well the records compress. */
public final class PlanFormat {
    private static final int MAX_WORKERS_LISTED = 16;
    private static final int TYPICAL_SEARCH_STEPS = 6;

    private final RunPlanner planner;
    private final RunPlan run;
    private final Mounts mounts;
    private final List<Step> steps;

    public PlanFormat(RunPlanner planner, RunPlan run, Mounts mounts) {
        this.planner = planner;
        this.run = run;
        this.mounts = mounts;
        this.steps = planner.previews();
    }

    public String render(String name) {
        StepPlan first = steps.get(0).plan();
        List<String> blocks = new ArrayList<>(List.of(
                TextFormat.labelled(totals(name)),
                (first.workloads().get(0).isNamed()
                                ? stepTable().withoutEmptyColumns()
                                : stepTable().without(List.of("Workload", "Starts after")))
                        .text(),
                workers(first).withoutEmptyColumns().text()));
        if (steps.stream().anyMatch(step -> step.plan().hasDisruptions())) {
            blocks.add(DisruptionTables.planned(steps).text());
        }
        if (workloads().anyMatch(PlanFormat::canMakeRecords)) {
            blocks.add(compression().text());
        }
        Stream.concat(
                        planner.warnings(run).stream(),
                        workloads()
                                .filter(PlanFormat::canMakeRecords)
                                .flatMap(
                                        each -> Stream.ofNullable(each.records().avro()))
                                .map(RecordPlan.Avro::spec)
                                .distinct()
                                .flatMap(avro -> AvroSchemas.ignoredHints(AvroSchemas.parse(avro, mounts)).stream())
                                .map(Finding::notice)
                                .limit(1))
                .forEach(warning -> blocks.add(TextFormat.warning(warning)));
        return String.join("\n", blocks);
    }

    private Stream<Workload> workloads() {
        return steps.stream().flatMap(step -> step.plan().workloads().stream());
    }

    private Map<String, String> totals(String name) {
        Comparisons rounds = planner.comparisons();
        int least = planner.isSearch() ? typicalSearchSteps() * steps.size() : rounds.leastSteps(steps.size());
        int most = planner.isSearch() ? least : rounds.mostSteps(steps.size());
        boolean bound = planner.isSearch()
                || steps.stream().anyMatch(step -> !step.plan().isTimed());
        Duration time = steps.stream()
                .map(step -> step.plan()
                        .timeline()
                        .warmup()
                        .plus(step.plan().timeline().window()))
                .reduce(Duration.ZERO, Duration::plus);
        IntFunction<String> timeOf = count -> Durations.format(
                time.multipliedBy(count).dividedBy(steps.size()).truncatedTo(ChronoUnit.MILLIS));
        boolean exact = least == most && !planner.isSearch() && workloads().allMatch(this::exact);
        Map<String, String> totals = new LinkedHashMap<>();
        totals.put("Benchmark", name);
        totals.put(
                "Steps",
                planner.isSearch()
                        ? "about " + least + ", at most " + planner.mostSearchSteps() * steps.size()
                                + planner.searchedField()
                                        .map(field ->
                                                "; the table shows the heaviest, with " + field + " at search.max")
                                        .orElse("; the table shows the first, at maxRate")
                        : least == most
                                ? Integer.toString(least)
                                : least + " to " + most + ", since rounds are added while a comparison is undecided");
        totals.put(
                "Time",
                (planner.isSearch() ? "about " : bound ? "at most " : "") + timeOf.apply(least)
                        + (least == most ? "" : " to " + timeOf.apply(most)) + ", plus each step's start and drain");
        totals.put(
                "Writes",
                (exact ? "" : "up to ")
                        + ByteSizes.brief((double) most
                                / steps.size()
                                * workloads().mapToDouble(this::bytes).sum())
                        + " of records, before compression and replication");
        if (planner.soaks()) {
            List<StepPlan> soaks = planner.candidates().stream()
                    .map(each -> planner.heaviestSoak(each).plan())
                    .toList();
            Duration soak = soaks.get(0).timeline().window();
            double disk = soaks.stream()
                    .mapToDouble(each -> each.workloads().stream()
                            .mapToDouble(Soak::diskBytes)
                            .sum())
                    .max()
                    .orElseThrow();
            boolean fits = soaks.stream()
                    .flatMap(each -> each.workloads().stream())
                    .allMatch(each -> new ResourceEstimate(each, 1).certainBytes() <= each.maxBytes());
            totals.put(
                    "Soak",
                    Durations.format(soak) + " more for each search, and about "
                            + Durations.format(soak.multipliedBy(3)) + " if its answer sags");
            totals.put(
                    "Disk",
                    "up to " + ByteSizes.brief(disk) + " for each replica in a soak at maxRate"
                            + (fits
                                    ? ""
                                    : ". That is more than limits.maxBytes, which would make a high answer a lower bound"));
        }
        steps.stream()
                .map(step -> step.plan().connections())
                .filter(ConnectionPlan::hasAny)
                .distinct()
                .map(each -> Decimals.count(each.open()) + " held open, and " + Decimals.count(each.perSecond())
                        + " new each second")
                .reduce((one, other) -> one + "; or " + other)
                .ifPresent(text -> totals.put("Connections", text));
        WorkerMemory memory = WorkerMemory.of(run, planner.spec());
        totals.put(
                "Workers",
                run.workers() + ", each with a heap of " + ByteSizes.brief((double) memory.heapBytes()) + " and "
                        + ByteSizes.brief((double) memory.totalBytes()) + " of memory in all");
        return totals;
    }

    /** A search over a field first doubles its way up. */
    private int typicalSearchSteps() {
        SearchRange range = planner.searchRange(planner.candidates().get(0));
        return TYPICAL_SEARCH_STEPS
                + (planner.searchedField().isEmpty()
                        ? 0
                        : (int) (Math.log(range.maxRate() / range.minRate()) / Math.log(2)));
    }

    private Table stepTable() {
        return new Table(
                List.of(
                        "Step",
                        "Workload",
                        "Starts after",
                        "Warm-up",
                        "Window",
                        "Records/s",
                        "Size",
                        "Records",
                        "Bytes"),
                steps.stream()
                        .flatMap(step -> step.plan().workloads().stream().map(workload -> {
                            RateCurve curve = new RateCurve(workload.timeline());
                            Double rate = curve.meanRate(0, curve.end());
                            return List.of(
                                    planner.hasCandidates() ? step.candidate().name() : "all",
                                    workload.name(),
                                    workload.startAfter().isZero() ? "" : Durations.format(workload.startAfter()),
                                    Durations.format(workload.timeline().warmup()),
                                    (!(workload.end() instanceof WindowEnd.Timed) ? "up to " : "")
                                            + Durations.format(
                                                    workload.timeline().window()),
                                    !(workload.end() instanceof WindowEnd.UnderLoad)
                                            ? "-"
                                            : rate == null ? "Unlimited" : Cells.number(rate),
                                    !workload.hasProducers()
                                                    || !workload.records().sizesKnown()
                                            ? "-"
                                            : ByteSizes.brief(workload.records().meanBytes()),
                                    Double.isFinite(records(workload))
                                            ? Cells.count((long) Math.ceil(records(workload) - 1e-6))
                                            : "-",
                                    (exact(workload) ? "" : "up to ") + ByteSizes.brief(bytes(workload)));
                        }))
                        .toList());
    }

    private Table workers(StepPlan step) {
        List<List<String>> rows = new ArrayList<>();
        for (int index = 0; index < Math.min(run.workers(), MAX_WORKERS_LISTED); index++) {
            int worker = index;
            ToIntFunction<Workload> producers =
                    each -> each.producersOn(worker, run.workers()).size();
            List<Workload> writing = step.workloads().stream()
                    .filter(each -> each.end() instanceof WindowEnd.UnderLoad)
                    .toList();
            double rate = writing.stream()
                    .mapToDouble(each -> {
                        RateCurve curve = new RateCurve(each.timeline());
                        return requireNonNullElse(curve.meanRate(0, curve.end()), Double.NaN)
                                * producers.applyAsInt(each)
                                / each.producers().count();
                    })
                    .sum();
            rows.add(List.of(
                    Integer.toString(worker),
                    Integer.toString(
                            step.workloads().stream().mapToInt(producers).sum()),
                    Cells.number(writing.isEmpty() || Double.isNaN(rate) ? null : rate),
                    Integer.toString(step.workloads().stream()
                            .mapToInt(each ->
                                    each.consumersOn(worker, run.workers()).size())
                            .sum())));
        }
        if (run.workers() > MAX_WORKERS_LISTED) {
            rows.add(List.of("and " + (run.workers() - MAX_WORKERS_LISTED) + " more", "", "", ""));
        }
        return new Table(List.of("Worker", "Producers", "Records/s", "Consumers"), rows);
    }

    /** A sample and a subject's schema need a server, and a plan connects to none. */
    private static boolean canMakeRecords(Workload workload) {
        RecordPlan.Avro avro = workload.records().avro();
        return workload.hasProducers()
                && workload.records().sample() == null
                && (avro == null || avro.spec().subject() == null);
    }

    private Table compression() {
        Map<List<Object>, List<String>> rows = new LinkedHashMap<>();
        for (Workload workload : workloads().filter(PlanFormat::canMakeRecords).toList()) {
            RecordPlan records = workload.records();
            int batch = (int) Math.min(
                    RecordPlan.POOL_BYTES,
                    ClientConfig.of(
                                    workload.producers().config(),
                                    run.targets().get(0).connection())
                            .batchSize());
            rows.computeIfAbsent(List.of(records, batch), unused -> {
                CompressionEstimate estimate = new CompressionEstimate(records, batch, mounts);
                String label = (records.file() != null
                                ? "file"
                                : (records.avro() != null
                                                ? "Avro"
                                                : records.payload().toString())
                                        + (records.randomPercent() < 100 ? " " + records.randomPercent() + "%" : "")
                                        + " of " + (records.avro() != null || records.sizes() != null ? "a mean " : "")
                                        + ByteSizes.brief(
                                                records.sizesKnown() ? records.meanBytes() : estimate.meanBytes()))
                        + " in batches of " + ByteSizes.brief(batch);
                return Stream.concat(
                                Stream.of(label),
                                Codecs.NAMES.stream().map(codec -> Cells.number(estimate.ratio(codec))))
                        .toList();
            });
        }
        return new Table(
                Stream.concat(Stream.of("Compression ratio"), Codecs.NAMES.stream())
                        .toList(),
                List.copyOf(rows.values()));
    }

    private double records(Workload workload) {
        return new ResourceEstimate(workload, run.workers()).records();
    }

    private boolean exact(Workload workload) {
        return !workload.hasProducers()
                || (workload.records().sizesKnown()
                        && records(workload) * workload.records().meanBytes() <= workload.maxBytes()
                        && workload.producers().backpressure() == null
                        && !(workload.end() instanceof WindowEnd.CaughtUp));
    }

    private double bytes(Workload workload) {
        boolean open = !workload.records().sizesKnown() || (workload.end() instanceof WindowEnd.CaughtUp);
        return open
                ? (double) workload.maxBytes()
                : Math.min(
                        (double) workload.maxBytes(),
                        Math.ceil(records(workload) - 1e-6) * workload.records().meanBytes());
    }
}
