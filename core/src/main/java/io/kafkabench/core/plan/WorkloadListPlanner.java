package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.plan.RecordPlanBuilder;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.plan.WorkloadPlan;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.BenchmarkSpecBuilder;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.spec.ProducersSpecBuilder;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans {@code spec.workloads}. Each entry is planned as a spec of its own, on its part of the step's timeline. A rate
 * that is given for the whole step, by a search or a phase, is shared in proportion to the entries' own rates.
 */
final class WorkloadListPlanner {

    private final BenchmarkSpec spec;
    private final FieldParser fields;
    private final List<ListedWorkload> listed = new ArrayList<>();

    WorkloadListPlanner(BenchmarkSpec spec, FieldParser fields) {
        this.spec = spec;
        this.fields = fields;
        requireNonNull(spec.workloads())
                .forEach(each -> listed.add(new ListedWorkload(spec, listed.size(), fields.inWorkload(listed.size()))));
        WorkloadListRules.check(spec, listed, fields);
    }

    /** Returns the workloads that share a rate which is given for the whole step. */
    private List<ListedWorkload> sharing() {
        String searched = spec.search() == null ? null : spec.search().workload();
        return listed.stream()
                .filter(each -> each.writesInWindow() && (searched == null || searched.equals(each.name())))
                .toList();
    }

    private double totalRate() {
        return sharing().stream().mapToDouble(ListedWorkload::rate).sum();
    }

    /** Returns records of the mean size in the shared rate. */
    RecordPlan meanRecords() {
        List<ListedWorkload> sharing = sharing().isEmpty() ? listed : sharing();
        RecordPlan any = sharing.stream()
                .map(ListedWorkload::records)
                .max(Comparator.comparing(each -> !each.sizesKnown()))
                .orElseThrow();
        double size = sharing.stream()
                        .mapToDouble(each -> each.rate() * each.records().meanBytes())
                        .sum()
                / totalRate();
        return Double.isFinite(size)
                ? RecordPlanBuilder.builder(any)
                        .size((int) Math.round(size))
                        .sizes(null)
                        .headers(null)
                        .keySize(null)
                        .build()
                : any;
    }

    /** By default the window lasts until the last workload ends. One with no length of its own gets the usual default. */
    Timeline timeline(@Nullable Double searchRate, @Nullable Duration timedDefault) {
        boolean timed = listed.stream().anyMatch(ListedWorkload::isTimed);
        Duration usual = timed
                ? requireNonNullElse(timedDefault, TimelinePlanner.defaultWindow(searchRate != null))
                : TimelinePlanner.DEFAULT_DEADLINE;
        Duration lastEnd = listed.stream()
                .map(each -> each.startAfter().plus(requireNonNullElse(each.length(), usual)))
                .max(Comparator.naturalOrder())
                .orElseThrow();
        boolean warmsUp = listed.stream().anyMatch(ListedWorkload::warmsUp);
        if (!warmsUp
                && spec.warmup() != null
                && Durations.parse(spec.warmup()).filter(Duration::isZero).isEmpty()) {
            fields.refuse(
                    "warmup",
                    spec.warmup(),
                    "must be left out, since no workload writes from the start of the window without a backlog");
        }
        double total = totalRate();
        BenchmarkSpec whole = BenchmarkSpecBuilder.builder(spec)
                .warmup(warmsUp ? spec.warmup() : "0s")
                .producers(ProducersSpecBuilder.builder()
                        .rate(
                                total == 0
                                        ? null
                                        : Double.isFinite(total)
                                                ? BigDecimal.valueOf(Decimals.round(total, 6))
                                                        .toPlainString()
                                                : "Unlimited")
                        .build())
                .build();
        Timeline timeline =
                new TimelinePlanner(whole, fields, meanRecords()).plan(new WindowEnd.TimedLoad(), searchRate, lastEnd);
        if (listed.stream().allMatch(each -> each.length() != null) && lastEnd.compareTo(timeline.window()) < 0) {
            fields.refuse(
                    "duration",
                    spec.duration(),
                    "is longer than the " + Durations.format(lastEnd)
                            + " after which every workload has ended. Leave it out");
        }
        return timeline;
    }

    List<Workload> workloads(String stem, int step, Timeline timeline, @Nullable Double searchRate, long maxBytes) {
        List<ListedWorkload> sharing = sharing();
        double total = totalRate();
        List<Workload> plans = listed.stream()
                .map(each -> {
                    double share = !sharing.contains(each)
                            ? 0
                            : sharing.size() == 1 || !Double.isFinite(total) ? 1 : each.rate() / total;
                    Workload plan = each.plan(
                            stem,
                            timeline,
                            searchRate == null || share == 0 ? null : Double.valueOf(searchRate * share),
                            maxBytes);
                    return spec.phases() == null ? plan : plan.with(inPhases(plan.timeline(), timeline, share));
                })
                .toList();
        List<String> names = listed.stream().map(ListedWorkload::name).toList();
        List<Workload> workloads = WorkingPlan.workloads(
                IntStream.range(0, plans.size())
                        .mapToObj(index -> {
                            ListedWorkload each = listed.get(index);
                            String of = each.of() != null && names.contains(each.of()) ? each.of() : null;
                            return new WorkloadPlan(
                                    each.name(),
                                    each.startAfter(),
                                    of,
                                    WorkingPlan.stored(
                                            step,
                                            of == null
                                                    ? plans.get(index)
                                                    : plans.get(index).reading(plans.get(names.indexOf(of)))));
                        })
                        .toList(),
                timeline);
        WorkloadListRules.checkReplays(workloads, fields);
        if (searchRate != null) {
            WorkloadListRules.checkSearchedTogether(
                    workloads.stream()
                            .filter(each -> sharing.contains(listed.get(each.index())))
                            .toList(),
                    fields);
        }
        return ByteLimit.share(workloads, maxBytes);
    }

    private Timeline inPhases(Timeline own, Timeline whole, double share) {
        Timeline.Span steady = own.spans().get(0);
        List<Timeline.Span> spans = new ArrayList<>();
        for (PhaseSpec phase : requireNonNull(spec.phases())) {
            Timeline.Span span = whole.spans().get(spans.size());
            spans.add(new Timeline.Span(
                    span.name(),
                    span.duration(),
                    phase.rate() == null || share == 0
                            ? steady.rate()
                            : span.rate() == null ? null : Double.valueOf(span.rate() * share),
                    phase.processingTime() == null ? steady.processingTime() : span.processingTime(),
                    span.rampTo() == null || share == 0 ? null : Double.valueOf(span.rampTo() * share)));
        }
        return new Timeline(own.warmup(), spans, own.burst(), own.drainTimeout());
    }
}
