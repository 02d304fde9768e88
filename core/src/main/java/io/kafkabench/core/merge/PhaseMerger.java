package io.kafkabench.core.merge;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkloadReport;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Sums the workers' metrics for each phase. A window with a single span has no phase results. */
final class PhaseMerger {
    private final Timeline timeline;
    private final boolean produces;
    private final boolean consumes;
    private final List<Sum> sums;

    private static final class Sum {
        final Histogram ack = Histograms.coarse();
        final Histogram endToEnd = Histograms.coarse();
        WorkerMetrics.Count produced = WorkerMetrics.Count.ZERO;
        WorkerMetrics.Count consumed = WorkerMetrics.Count.ZERO;
        long producedDue;
        long consumedDue;
        long peakLag;
    }

    /** The workloads must all have the phases of this timeline, if it has any. */
    PhaseMerger(Timeline timeline, List<Workload> workloads) {
        this.timeline = timeline;
        this.produces = workloads.stream().anyMatch(Workload::hasProducers);
        this.consumes = workloads.stream().anyMatch(each -> each.consumers().groups() > 0);
        int spans = timeline.spans().size();
        this.sums = Stream.generate(Sum::new).limit(spans > 1 ? spans : 0).toList();
    }

    void add(List<WorkloadReport.PhaseMetrics> phases) {
        for (int i = 0; i < Math.min(phases.size(), sums.size()); i++) {
            WorkloadReport.PhaseMetrics phase = phases.get(i);
            Sum sum = sums.get(i);
            Histograms.add(sum.ack, phase.ackLatency());
            Histograms.add(sum.endToEnd, phase.endToEndLatency());
            sum.produced = sum.produced.plus(phase.produced());
            sum.consumed = sum.consumed.plus(phase.consumed());
            sum.producedDue += phase.producedDue();
            sum.consumedDue += phase.consumedDue();
            sum.peakLag = Math.max(sum.peakLag, phase.peakLag());
        }
    }

    List<StepResult.PhaseResult> results(long windowNanos, boolean acknowledged, boolean lagTracked) {
        RateCurve curve = new RateCurve(timeline);
        long[] ends = timeline.spanEnds();
        List<StepResult.PhaseResult> results = new ArrayList<>();
        long start = 0;
        for (int i = 0; i < sums.size() && start < windowNanos; i++) {
            Sum sum = sums.get(i);
            long end = Math.min(ends[i], windowNanos);
            double seconds = (end - start) / 1e9;
            results.add(new StepResult.PhaseResult(
                    timeline.spans().get(i).name(),
                    start / 1e9,
                    Decimals.round(seconds, 3),
                    !produces ? null : curve.meanRate(start, end),
                    !produces
                            ? null
                            : MetricsMerger.withinOffered(
                                    throughput(sum.producedDue, sum.produced, seconds),
                                    curve.meanRate(start, end),
                                    seconds),
                    !consumes ? null : throughput(sum.consumedDue, sum.consumed, seconds),
                    acknowledged ? Histograms.summarize(sum.ack) : null,
                    Histograms.summarize(sum.endToEnd),
                    lagTracked ? sum.peakLag : null));
            start = end;
        }
        return results;
    }

    private static StepResult.Throughput throughput(long due, WorkerMetrics.Count count, double seconds) {
        return new StepResult.Throughput(
                due, Decimals.round(count.records() / seconds, 3), Decimals.round(count.bytes() / seconds, 3));
    }
}
