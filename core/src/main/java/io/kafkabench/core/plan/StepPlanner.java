package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.ConnectionsSpec;
import io.kafkabench.api.spec.LimitsSpec;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.spec.WorkersSpec;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.Load;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.protocol.plan.ConnectionPlan;
import io.kafkabench.protocol.plan.ConsumerDisruption;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.RecordPlanBuilder;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.plan.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Plans one step from a spec with its sweep values filled in. A rate that a search or a phase gives for the whole step is shared in proportion to the workloads' own rates. */
final class StepPlanner {
    private static final long DEFAULT_MAX_BYTES = 100L << 30;

    private final BenchmarkSpec spec;
    private final Load load;
    private final FieldParser fields;
    private final List<WorkloadEntry> entries = new ArrayList<>();
    /** The workloads that share a rate which is given for the whole step, and the sum of their own rates. */
    private final List<WorkloadEntry> sharing;

    private final double totalRate;

    StepPlanner(BenchmarkSpec spec, FieldParser fields) {
        this.spec = spec;
        this.load = Load.of(spec);
        this.fields = fields;
        load.workloads().forEach(each -> entries.add(new WorkloadEntry(each, entries.size(), fields)));
        WorkloadListRules.check(spec, load, entries, fields);
        String searched = spec.search() == null ? null : spec.search().workload();
        this.sharing = entries.stream()
                .filter(each -> each.writesInWindow() && (searched == null || searched.equals(each.name())))
                .toList();
        this.totalRate = sharing.stream().mapToDouble(WorkloadEntry::rate).sum();
    }

    static int workers(BenchmarkSpec spec) {
        return requireNonNullElse(
                Sections.orEmpty(spec.workers(), WorkersSpec.class).count(), 1);
    }

    /** Returns the total of the shared rate, if every workload that shares it states its own. */
    OptionalDouble statedRate() {
        return sharing.stream().allMatch(each -> each.producers.rate() != null)
                ? OptionalDouble.of(totalRate)
                : OptionalDouble.empty();
    }

    /** Returns records of the mean size in the shared rate, which turns a rate in bytes into one in records. */
    RecordPlan meanRecords() {
        List<WorkloadEntry> counted = sharing.isEmpty() ? entries : sharing;
        RecordPlan any = counted.stream()
                .map(each -> each.records)
                .max(Comparator.comparing(each -> !each.sizesKnown()))
                .orElseThrow();
        double size = counted.stream()
                        .mapToDouble(each -> each.rate() * each.records.meanBytes())
                        .sum()
                / totalRate;
        return counted.size() > 1 && Double.isFinite(size)
                ? RecordPlanBuilder.builder(any)
                        .size((int) Math.round(size))
                        .sizes(null)
                        .headers(null)
                        .keySize(null)
                        .build()
                : any;
    }

    static StepPlan plan(BenchmarkSpec spec, FieldParser fields, String runId, int index, int target, Trial trial) {
        return new StepPlanner(trial.soak() ? Soak.of(spec, fields) : spec, fields).plan(runId, index, target, trial);
    }

    private StepPlan plan(String runId, int index, int target, Trial trial) {
        String stem = requireNonNullElse(spec.kafka().namePrefix(), "kafkabench-") + runId + "-s" + index;
        DisruptionPlanner disruptions = new DisruptionPlanner(spec, fields);
        Timeline timeline = timeline(trial.rate(), disruptions.defaultWindow());
        List<Workload> planned = entries.stream()
                .map(each -> new WorkloadPlanner(spec, each, stem)
                        .plan(
                                timeline(each, timeline, trial.rate()),
                                timeline.warmup(),
                                trial.rate() != null && sharing.contains(each)))
                .toList();
        List<Workload> whole = planned.stream()
                .map(each -> writerOf(each, planned)
                        .map(writer -> WorkloadPlanner.replaying(each, writer))
                        .orElse(each))
                .toList();
        long maxBytes = fields.bytes(
                "limits.maxBytes",
                Sections.orEmpty(spec.limits(), LimitsSpec.class).maxBytes(),
                DEFAULT_MAX_BYTES,
                WorkloadPlanner.MAX_BYTES);
        ConsumerDisruptionPlanner consumers = new ConsumerDisruptionPlanner(
                trial.soak() ? Soak.retained(whole, maxBytes) : ByteLimit.share(whole, maxBytes), fields);
        List<ConsumerDisruption> ofConsumers = disruptions.ofConsumers(consumers);
        List<Workload> workloads = consumers.withAdded(ofConsumers);
        WorkloadListRules.checkPlanned(workloads, fields);
        boolean alone = workloads.size() == 1 && workloads.get(0).startAfter().isZero();
        StepPlan plan = new StepPlan(
                index,
                target,
                workloads,
                alone ? workloads.get(0).timeline() : timeline,
                disruptions.ofBrokers(),
                ofConsumers,
                connections());
        disruptions.check(plan);
        return plan;
    }

    private ConnectionPlan connections() {
        ConnectionsSpec connections = spec.connections();
        if (connections == null) {
            return ConnectionPlan.NONE;
        } else if (connections.open() == null && connections.perSecond() == null) {
            fields.refuse("connections", null, "needs open or perSecond");
        }
        return new ConnectionPlan(
                requireNonNullElse(connections.open(), 0), requireNonNullElse(connections.perSecond(), 0));
    }

    private Optional<Workload> writerOf(Workload reader, List<Workload> all) {
        return all.stream()
                .filter(each -> each.name().equals(entries.get(reader.index()).of()))
                .findFirst();
    }

    /** By default the window lasts until the last workload ends. One with no length of its own gets the usual default. */
    private Timeline timeline(@Nullable Double searchRate, @Nullable Duration timedDefault) {
        TimelinePlanner planner = new TimelinePlanner(fields, meanRecords());
        Duration usual = entries.stream().anyMatch(WorkloadEntry::isTimed)
                ? requireNonNullElse(timedDefault, TimelinePlanner.defaultWindow(searchRate != null))
                : TimelinePlanner.DEFAULT_DEADLINE;
        Duration lastEnd = entries.stream()
                .map(each -> each.startAfter.plus(requireNonNullElse(each.length, usual)))
                .max(Comparator.naturalOrder())
                .orElseThrow();
        Duration window = requireNonNullElse(planner.length(load.duration(), load.phases()), lastEnd);
        if (entries.stream().allMatch(each -> each.length != null) && lastEnd.compareTo(window) < 0) {
            fields.refuse(
                    "duration",
                    load.duration(),
                    "is longer than the " + Durations.format(lastEnd)
                            + " after which every workload has ended. Leave it out");
        }
        boolean warmsUp = entries.stream().anyMatch(WorkloadEntry::warmsUp);
        Duration warmup = fields.duration(
                "warmup",
                spec.warmup(),
                Duration.ofSeconds(!warmsUp ? 0 : searchRate != null ? 5 : 10),
                Duration.ZERO,
                TimelinePlanner.DAY);
        if (!warmsUp && !warmup.isZero()) {
            fields.refuse(
                    "warmup",
                    spec.warmup(),
                    "must be left out: backlog and read-only tests have no warm-up, and nor has a workload that starts later");
        }
        double rate = requireNonNullElse(searchRate, totalRate == 0 ? TimelinePlanner.DEFAULT_RATE : totalRate);
        return new Timeline(
                warmup,
                planner.spans(load.phases(), TimelinePlanner.whole(window, rate, Duration.ZERO)),
                null,
                fields.duration(
                        "drainTimeout",
                        spec.drainTimeout(),
                        Duration.ofSeconds(30),
                        TimelinePlanner.SECOND,
                        TimelinePlanner.DAY));
    }

    private Timeline timeline(WorkloadEntry entry, Timeline step, @Nullable Double searchRate) {
        Duration rest = step.window().minus(entry.startAfter);
        if (rest.compareTo(requireNonNullElse(entry.length, TimelinePlanner.SECOND)) < 0) {
            entry.fields.refuse(
                    entry.length == null ? "startAfter" : entry.spec.phases() == null ? "duration" : "phases",
                    entry.length == null ? entry.spec.startAfter() : entry.spec.duration(),
                    "does not fit in the window of " + Durations.format(step.window())
                            + ". Raise spec.duration, or leave it out");
        }
        double share = !sharing.contains(entry)
                ? 0
                : sharing.size() == 1 || !Double.isFinite(totalRate) ? 1 : entry.rate() / totalRate;
        TimelinePlanner planner = new TimelinePlanner(entry.fields, entry.records);
        Timeline.Span steady = TimelinePlanner.whole(
                requireNonNullElse(entry.length, Collections.max(List.of(rest, TimelinePlanner.SECOND))),
                searchRate == null || share == 0 ? entry.rate() : searchRate * share,
                planner.processingTime("consumers.processingTime", entry.consumers.processingTime(), Duration.ZERO));
        List<Timeline.Span> spans =
                load.phases() == null ? planner.spans(entry.spec.phases(), steady) : inPhases(steady, step, share);
        return new Timeline(
                entry.warmsUp() ? step.warmup() : Duration.ZERO,
                spans,
                entry.producers.burst() == null ? null : planner.burst(entry.producers.burst(), spans),
                step.drainTimeout());
    }

    private List<Timeline.Span> inPhases(Timeline.Span steady, Timeline step, double share) {
        List<Timeline.Span> spans = new ArrayList<>();
        for (PhaseSpec phase : requireNonNull(load.phases())) {
            Timeline.Span span = step.spans().get(spans.size());
            spans.add(new Timeline.Span(
                    span.name(),
                    span.duration(),
                    phase.rate() == null || share == 0
                            ? steady.rate()
                            : span.rate() == null ? null : Double.valueOf(span.rate() * share),
                    phase.processingTime() == null ? steady.processingTime() : span.processingTime(),
                    span.rampTo() == null || share == 0 ? null : Double.valueOf(span.rampTo() * share)));
        }
        return spans;
    }
}
