package io.kafkabench.cli.output;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.plan.RunPlan;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.plan.ClientConfig;
import io.kafkabench.core.plan.Footprint;
import io.kafkabench.core.plan.RateCurve;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.WorkerMemory;
import io.kafkabench.core.search.CapacitySearch;
import io.kafkabench.worker.connect.Mounts;
import io.kafkabench.worker.payload.CompressionEstimate;
import io.kafkabench.worker.wire.Codecs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a run would do: its steps, their time and bytes, each worker's share, and how well the records compress. */
public final class PlanFormat {
    private static final int MAX_WORKERS_LISTED = 16;
    private static final int TYPICAL_SEARCH_STEPS = 8;

    private final Campaign campaign;
    private final RunPlan run;
    private final Mounts mounts;
    private final List<Step> steps;

    public PlanFormat(Campaign campaign, RunPlan run, Mounts mounts) {
        this.campaign = campaign;
        this.run = run;
        this.mounts = mounts;
        this.steps = IntStream.range(0, campaign.combinations())
                .mapToObj(combination -> campaign.step(
                        0,
                        combination,
                        campaign.isSearch() ? campaign.search(combination).maxRate() : null))
                .toList();
    }

    public String render(String name) {
        StepPlan first = steps.get(0).plan();
        List<String> blocks = new ArrayList<>(List.of(
                TextFormat.labelled(totals(name)),
                stepTable().text(),
                workers(first).trimmed().text()));
        if (!first.readOnly()) {
            blocks.add(compression().text());
        }
        campaign.warnings(run).forEach(warning -> blocks.add(TextFormat.warning(warning)));
        return String.join("\n", blocks);
    }

    private Map<String, String> totals(String name) {
        int each = campaign.isSearch() ? TYPICAL_SEARCH_STEPS : campaign.repeats();
        boolean bound = campaign.isSearch()
                || steps.stream().anyMatch(step -> step.plan().hasDeadline());
        Duration time = steps.stream()
                .map(step -> step.plan()
                        .timeline()
                        .warmup()
                        .plus(step.plan().timeline().window()))
                .reduce(Duration.ZERO, Duration::plus)
                .multipliedBy(each);
        boolean exact = !campaign.isSearch() && steps.stream().allMatch(step -> exact(step.plan()));
        Map<String, String> totals = new LinkedHashMap<>();
        totals.put("Benchmark", name);
        totals.put(
                "Steps",
                campaign.isSearch()
                        ? "about " + each * steps.size() + ", at most " + CapacitySearch.MAX_STEPS * steps.size()
                                + "; the table shows the first, at maxRate"
                        : Integer.toString(each * steps.size()));
        totals.put(
                "Time",
                (campaign.isSearch() ? "about " : bound ? "at most " : "") + Durations.format(time)
                        + ", plus each step's start and drain");
        totals.put(
                "Writes",
                (exact ? "" : "up to ")
                        + ByteSizes.brief(each
                                * steps.stream()
                                        .mapToDouble(step -> bytes(step.plan()))
                                        .sum()) + " of values, before compression and replication");
        WorkerMemory memory = WorkerMemory.of(run, campaign.spec());
        totals.put(
                "Workers",
                run.workers() + ", each with a heap of " + ByteSizes.brief((double) memory.heapBytes()) + " and "
                        + ByteSizes.brief((double) memory.totalBytes()) + " of memory in all");
        return totals;
    }

    private Table stepTable() {
        return new Table(
                List.of("Step", "Warm-up", "Window", "Records/s", "Size", "Records", "Values"),
                steps.stream()
                        .map(step -> {
                            StepPlan plan = step.plan();
                            RateCurve curve = new RateCurve(plan.timeline());
                            Double rate = curve.meanRate(0, curve.end());
                            return List.of(
                                    campaign.isSweep() ? Step.name(campaign.parameters(step.combination())) : "all",
                                    Durations.format(plan.timeline().warmup()),
                                    (plan.hasDeadline() ? "up to " : "")
                                            + Durations.format(plan.timeline().window()),
                                    !plan.producesInWindow() ? "-" : rate == null ? "Unlimited" : Cells.number(rate),
                                    plan.readOnly() || plan.records().file() != null
                                            ? "-"
                                            : ByteSizes.brief(plan.records().size()),
                                    Double.isFinite(records(plan))
                                            ? Cells.count((long) Math.ceil(records(plan) - 1e-6))
                                            : "-",
                                    (exact(plan) ? "" : "up to ") + ByteSizes.brief(bytes(plan)));
                        })
                        .toList());
    }

    private Table workers(StepPlan plan) {
        RateCurve curve = new RateCurve(plan.timeline());
        Double rate = plan.producesInWindow() ? curve.meanRate(0, curve.end()) : null;
        List<List<String>> rows = new ArrayList<>();
        for (int worker = 0; worker < Math.min(run.workers(), MAX_WORKERS_LISTED); worker++) {
            int producers = plan.producers().on(worker, run.workers()).size();
            rows.add(List.of(
                    Integer.toString(worker),
                    Integer.toString(producers),
                    Cells.of(
                            rate,
                            all -> Cells.number(
                                    all * producers / plan.producers().count())),
                    Integer.toString(plan.consumers().on(worker, run.workers()).size())));
        }
        if (run.workers() > MAX_WORKERS_LISTED) {
            rows.add(List.of("and " + (run.workers() - MAX_WORKERS_LISTED) + " more", "", "", ""));
        }
        return new Table(List.of("Worker", "Producers", "Records/s", "Consumers"), rows);
    }

    private Table compression() {
        Map<List<Object>, List<String>> rows = new LinkedHashMap<>();
        for (Step step : steps) {
            RecordPlan records = step.plan().records();
            int batch = (int) Math.min(
                    RecordPlan.POOL_BYTES,
                    ClientConfig.of(step.plan().producers().config(), run.connection())
                            .batchSize());
            rows.computeIfAbsent(List.of(records, batch), unused -> {
                String label = (records.file() != null
                                ? "file"
                                : records.payload()
                                        + (records.randomPercent() < 100 ? " " + records.randomPercent() + "%" : "")
                                        + " of " + ByteSizes.brief(records.size()))
                        + " in batches of " + ByteSizes.brief(batch);
                CompressionEstimate estimate = new CompressionEstimate(records, batch, mounts);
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

    private double records(StepPlan plan) {
        return new Footprint(plan, run.workers()).records();
    }

    private boolean exact(StepPlan plan) {
        return plan.readOnly()
                || (plan.records().file() == null
                        && records(plan) * plan.records().size() <= plan.maxBytes()
                        && plan.producers().backpressure() == null
                        && !(plan.backlog() != null && plan.producesInWindow()));
    }

    private double bytes(StepPlan plan) {
        boolean open = plan.records().file() != null || (plan.backlog() != null && plan.producesInWindow());
        return open
                ? (double) plan.maxBytes()
                : Math.min(
                        (double) plan.maxBytes(),
                        Math.ceil(records(plan) - 1e-6) * plan.records().size());
    }
}
