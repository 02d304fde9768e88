package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.FinalReport;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.RateCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Sums workers' figures for each phase. A window of one span has no phases. */
final class PhaseTotals {
    private final StepPlan plan;
    private final List<Sum> sums;

    private static final class Sum {
        final Histogram ack = Histograms.coarse();
        final Histogram endToEnd = Histograms.coarse();
        Figures.Count produced = Figures.Count.ZERO;
        Figures.Count consumed = Figures.Count.ZERO;
        long producedDue;
        long consumedDue;
        long peakLag;
    }

    PhaseTotals(StepPlan plan) {
        this.plan = plan;
        int spans = plan.timeline().spans().size();
        this.sums = Stream.generate(Sum::new).limit(spans > 1 ? spans : 0).toList();
    }

    void add(List<FinalReport.PhaseFigures> phases) {
        for (int i = 0; i < Math.min(phases.size(), sums.size()); i++) {
            FinalReport.PhaseFigures phase = phases.get(i);
            Sum sum = sums.get(i);
            Histograms.add(sum.ack, phase.ackLatency());
            Histograms.add(sum.endToEnd, phase.endToEndLatency());
            sum.produced = sum.produced.plus(new Figures.Count(phase.produced(), phase.producedBytes()));
            sum.consumed = sum.consumed.plus(new Figures.Count(phase.consumed(), phase.consumedBytes()));
            sum.producedDue += requireNonNullElse(phase.producedDue(), phase.produced());
            sum.consumedDue += requireNonNullElse(phase.consumedDue(), phase.consumed());
            sum.peakLag = Math.max(sum.peakLag, phase.peakLag());
        }
    }

    List<StepResult.PhaseResult> results(long windowNanos, boolean acknowledged, boolean lagFollowed) {
        RateCurve curve = new RateCurve(plan.timeline());
        long[] ends = plan.timeline().spanEnds();
        List<StepResult.PhaseResult> results = new ArrayList<>();
        long start = 0;
        for (int i = 0; i < sums.size() && start < windowNanos; i++) {
            Sum sum = sums.get(i);
            long end = Math.min(ends[i], windowNanos);
            double seconds = (end - start) / 1e9;
            results.add(new StepResult.PhaseResult(
                    plan.timeline().spans().get(i).name(),
                    start / 1e9,
                    Decimals.round(seconds, 3),
                    plan.readOnly() ? null : curve.meanRate(start, end),
                    plan.readOnly() ? null : throughput(sum.producedDue, sum.produced, seconds),
                    plan.consumers().groups() == 0 ? null : throughput(sum.consumedDue, sum.consumed, seconds),
                    acknowledged ? Histograms.summarize(sum.ack) : null,
                    Histograms.summarize(sum.endToEnd),
                    lagFollowed ? sum.peakLag : null));
            start = end;
        }
        return results;
    }

    private static StepResult.Throughput throughput(long due, Figures.Count count, double seconds) {
        return new StepResult.Throughput(
                due, Decimals.round(count.records() / seconds, 3), Decimals.round(count.bytes() / seconds, 3));
    }
}
