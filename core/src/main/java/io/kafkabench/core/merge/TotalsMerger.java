package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.WindowEnd;
import io.kafkabench.core.plan.WorkingPlan;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.BrokerReport;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.FinalReport;
import io.kafkabench.protocol.TopicLayout;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Adds up the named workloads of a step, over the window from its opening until the last of them ended. */
final class TotalsMerger {

    private final WorkingPlan plan;
    private final Instant windowStart;
    private final TimeSeriesMerger series;
    private final PhaseMerger phases;
    private final BrokerMerger brokers;

    TotalsMerger(Control control, WorkingPlan plan) {
        List<TopicLayout> layouts = requireNonNull(control.signals().layout()).byWorkload();
        this.plan = plan;
        this.windowStart =
                requireNonNull(control.signals().start()).plus(plan.timeline().warmup());
        this.series = new TimeSeriesMerger(plan.workloads(), plan.timeline().warmup());
        this.phases = new PhaseMerger(plan.timeline(), plan.workloads());
        this.brokers = new BrokerMerger(withOwnTopics()
                .mapToInt(each -> layouts.get(each.index()).partitions())
                .sum());
    }

    private Stream<Workload> withOwnTopics() {
        return plan.workloads().stream().filter(each -> !(each.end() instanceof WindowEnd.Replay));
    }

    /** Adds one worker's report of each workload. */
    void add(List<FinalReport> parts) {
        for (FinalReport part : parts) {
            series.add(part.series());
            phases.add(part.phases());
        }
        List<BrokerReport> reports = withOwnTopics()
                .flatMap(each -> Stream.ofNullable(parts.get(each.index()).brokers()))
                .toList();
        reports.forEach(each -> brokers.add(new BrokerReport(each.sent(), List.of(), List.of(), List.of(), List.of())));
        brokers.add(new BrokerReport(
                List.of(),
                List.of(),
                reports.stream().flatMap(each -> each.leaders().stream()).toList(),
                List.of(),
                List.of()));
        Optional.ofNullable(parts.get(0).brokers()).ifPresent(first -> brokers.addScraped(first.scraped()));
    }

    Measurement measurement(List<Measurement> parts, Step.@Nullable Price price) {
        double seconds = plan.workloads().stream()
                .flatMap(each -> Stream.ofNullable(
                                parts.get(each.index()).results().window())
                        .map(window -> Durations.seconds(each.startAfter()) + window.seconds()))
                .max(Double::compare)
                .orElse(0.0);
        long window = Math.round(seconds * 1e9);
        MetricValues values = WorkloadSums.of(
                        parts.stream().map(Measurement::results).toList(), seconds)
                .putSection(
                        "window",
                        window == 0
                                ? null
                                : new Window(
                                        windowStart,
                                        windowStart.plusNanos(window).truncatedTo(ChronoUnit.MILLIS),
                                        Decimals.round(seconds, 3)));
        Map<String, Histogram> histograms = new TreeMap<>();
        Map<String, Figures.Failure> failures = new TreeMap<>();
        for (Measurement part : parts) {
            part.histograms()
                    .forEach((name, encoded) ->
                            Histograms.add(histograms.computeIfAbsent(name, unused -> Histograms.fine()), encoded));
            part.failures().forEach((cause, failure) -> failures.merge(cause, failure, Figures.Failure::plus));
        }
        histograms.forEach((name, histogram) -> values.putSection(name, Histograms.summarize(histogram)));
        boolean acknowledged = parts.stream().noneMatch(part -> part.acks().equals("0"));
        List<BrokerResult> eachBroker = brokers.brokers(window, acknowledged);
        BrokerMerger.addWorst(eachBroker, values);
        MeasuredDisruptions disruptions = MeasuredDisruptions.worstOf(
                parts.stream().map(Measurement::disruptions).toList());
        DisruptionMerger.addWorst(disruptions.results(), values);
        boolean lagTracked = parts.stream()
                .flatMap(part -> part.workerWarnings().stream())
                .noneMatch(warning -> warning.reason().equals(Reason.WorkerLinkBlocked.name()));
        return new Measurement(
                Costs.addTo(values, price),
                null,
                parts.stream()
                        .map(Measurement::acks)
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                all(parts, Measurement::uncheckedTopics),
                parts.stream().mapToLong(Measurement::removedRecords).sum(),
                parts.stream().mapToLong(Measurement::truncatedRecords).sum(),
                parts.stream().mapToLong(Measurement::possiblyLost).sum(),
                parts.get(0).workerWarnings().stream()
                        .filter(warning -> parts.stream()
                                .allMatch(part -> part.workerWarnings().contains(warning)))
                        .toList(),
                histograms.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, entry -> Histograms.encode(entry.getValue()))),
                failures,
                phases.results(window, acknowledged, lagTracked && values.hasSection("lag")),
                all(parts, Measurement::groups),
                withOwnTopics()
                        .flatMap(each -> parts.get(each.index()).partitions().stream()
                                .limit(DeliveryVerifier.MAX_PARTITIONS_LISTED / parts.size()))
                        .toList(),
                workers(parts),
                series.samples(lagTracked),
                parts.get(0).environment(),
                eachBroker,
                disruptions,
                List.of(),
                parts);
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
