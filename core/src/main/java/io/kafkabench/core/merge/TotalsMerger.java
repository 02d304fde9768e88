package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.WorkloadReport;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Adds up the workloads of a step, over the window from its opening until the last of them ended. */
final class TotalsMerger {

    private final StepPlan plan;
    private final Instant windowStart;
    private final TimeSeriesMerger series;
    private final PhaseMerger phases;
    private final BrokerMerger brokers;

    TotalsMerger(Control control) {
        StepLayout layout = requireNonNull(control.signals().layout());
        this.plan = control.step();
        this.windowStart =
                requireNonNull(control.signals().start()).plus(plan.timeline().warmup());
        this.series = new TimeSeriesMerger(plan.workloads(), plan.timeline().warmup());
        this.phases = new PhaseMerger(plan.timeline(), plan.workloads());
        this.brokers = new BrokerMerger(
                withOwnTopics().mapToInt(each -> layout.of(each).partitions()).sum());
    }

    private Stream<Workload> withOwnTopics() {
        return plan.workloads().stream().filter(each -> !(each.end() instanceof WindowEnd.Replay));
    }

    void add(FinalReport report) {
        if (plan.isOneWorkload()) {
            return;
        }
        for (WorkloadReport part : report.workloads()) {
            series.add(part.series());
            phases.add(part.phases());
        }
        List<BrokerReport> reports = withOwnTopics()
                .map(each -> report.workloads().get(each.index()).brokers())
                .toList();
        brokers.add(new BrokerReport(
                List.of(),
                reports.stream().flatMap(each -> each.leaders().stream()).toList(),
                List.of(),
                List.of()));
        reports.forEach(each -> brokers.add(new BrokerReport(each.sent(), List.of(), List.of(), List.of())));
        brokers.addScraped(report.scraped());
    }

    Measurement measurement(List<Measurement> parts) {
        if (plan.isOneWorkload()) {
            return parts.get(0);
        }
        double seconds = plan.workloads().stream()
                .flatMap(each -> Stream.ofNullable(
                                parts.get(each.index()).results().window())
                        .map(window -> Durations.seconds(each.startAfter()) + window.seconds()))
                .max(Double::compare)
                .orElse(0.0);
        long window = Math.round(seconds * 1e9);
        ResultsDraft draft = new ResultsDraft();
        List<Results> results = parts.stream().map(Measurement::results).toList();
        MetricCatalog.ALL.forEach(metric -> addTotal(draft, metric, results, seconds));
        draft.setWindow(windowStart, window);
        Map<String, FailedSends> failures = new TreeMap<>();
        for (Measurement part : parts) {
            draft.addHistograms(part.histograms());
            part.failures().forEach((cause, failure) -> failures.merge(cause, failure, FailedSends::plus));
        }
        boolean acknowledged = parts.stream().noneMatch(part -> part.acks().equals("0"));
        List<BrokerResult> eachBroker = brokers.brokers(window, acknowledged);
        BrokerMerger.addWorst(eachBroker, draft.values);
        MeasuredDisruptions disruptions = MeasuredDisruptions.worstOf(
                parts.stream().map(Measurement::disruptions).toList());
        DisruptionMerger.addWorst(disruptions.results(), draft.values);
        boolean lagTracked = parts.stream()
                .allMatch(part -> part.workerWarning(Reason.WorkerLinkBlocked).isEmpty());
        return new Measurement(
                draft.results(results.stream().anyMatch(Results::partial)),
                null,
                parts.stream()
                        .map(Measurement::acks)
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                all(parts, Measurement::uncheckedTopics),
                parts.stream().mapToLong(Measurement::removedRecords).sum(),
                parts.stream().mapToLong(Measurement::truncatedRecords).sum(),
                parts.stream().mapToLong(Measurement::possiblyLost).sum(),
                List.of(),
                draft.histograms(),
                failures,
                phases.results(window, acknowledged, lagTracked && draft.values.hasSection("lag")),
                all(parts, Measurement::groups),
                withOwnTopics()
                        .flatMap(each -> parts.get(each.index()).partitions().stream()
                                .limit(PartitionTable.MAX_LISTED / parts.size()))
                        .toList(),
                workers(parts),
                series.samples(lagTracked),
                parts.get(0).environment(),
                eachBroker,
                disruptions,
                List.of());
    }

    /** A total covers the workloads that measured it, but one Unlimited rate leaves the total without a target. */
    private static void addTotal(ResultsDraft draft, Metric metric, List<Results> workloads, double seconds) {
        List<Results> measured = workloads.stream()
                .filter(each -> metric.valueIn(each, null) != null)
                .toList();
        boolean lacksTarget = metric.merge() == Metric.Merge.Mean
                && metric.requires().contains(Metric.Requirement.FixedRate)
                && measured.size()
                        < workloads.stream()
                                .filter(each -> each.produce() != null)
                                .count();
        // The window and the worst disruption are not sums of the workloads' own.
        boolean ownWay = Set.of("window", "disruption").contains(metric.section());
        if (!measured.isEmpty()
                && !lacksTarget
                && !ownWay
                && (metric.scope() == Metric.Scope.Both
                        || (metric.scope() == Metric.Scope.Workload && workloads.size() == 1))) {
            draft.merge(metric, measured, seconds);
        }
    }

    /** A worker's load is shown for the workload during which it was busiest. */
    private static List<StepResult.WorkerResult> workers(List<Measurement> parts) {
        Map<Integer, StepResult.WorkerResult> sums = new TreeMap<>();
        all(parts, Measurement::workers)
                .forEach(worker -> sums.merge(
                        worker.index(),
                        worker,
                        (a, b) -> new StepResult.WorkerResult(
                                a.index(),
                                a.node(),
                                a.produced() + b.produced(),
                                a.consumed() + b.consumed(),
                                a.clockErrorMs(),
                                Stream.concat(Stream.ofNullable(a.generator()), Stream.ofNullable(b.generator()))
                                        .max(Comparator.comparingDouble(GeneratorHealth::cpuCores))
                                        .orElse(null),
                                a.zone())));
        return List.copyOf(sums.values());
    }

    private static <T> List<T> all(List<Measurement> parts, Function<Measurement, List<T>> items) {
        return parts.stream().flatMap(part -> items.apply(part).stream()).toList();
    }
}
