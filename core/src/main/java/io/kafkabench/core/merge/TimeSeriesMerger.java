package io.kafkabench.core.merge;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.LagTracker;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Merges the workers' time series point by point, at the resolution of the coarsest one. */
final class TimeSeriesMerger {
    private static final int MAX_POINTS = 1024;

    private final List<Workload> workloads;
    private final Duration opensAfter;
    private List<Sum> sums = new ArrayList<>();
    private int secondsPerPoint = 1;

    private static final class Sum {
        final Histogram ack = Histograms.coarse();
        final Histogram endToEnd = Histograms.coarse();
        WorkerMetrics.Count produced = WorkerMetrics.Count.ZERO;
        WorkerMetrics.Count consumed = WorkerMetrics.Count.ZERO;
        long failed;
        long lag;
        long pausedMillis;
        double cpuCores;
        double gcShare;
        long heapBytes;

        void add(TimeSeries.Point point, int seconds) {
            Histograms.add(ack, point.ackLatency());
            Histograms.add(endToEnd, point.endToEndLatency());
            produced = produced.plus(point.produced());
            consumed = consumed.plus(point.consumed());
            failed += point.failed();
            lag = Math.max(lag, point.lag());
            pausedMillis += point.pausedMillis();
            cpuCores = Math.max(cpuCores, point.cpuMillis() / 1000.0 / seconds);
            gcShare = Math.max(gcShare, point.gcMillis() / 1000.0 / seconds);
            heapBytes = Math.max(heapBytes, point.heapBytes());
        }

        TimeSeries.Point point(int seconds) {
            return new TimeSeries.Point(
                    produced,
                    consumed,
                    failed,
                    lag,
                    pausedMillis,
                    Math.round(cpuCores * seconds * 1000),
                    Math.round(gcShare * seconds * 1000),
                    heapBytes,
                    Histograms.encode(ack),
                    Histograms.encode(endToEnd));
        }
    }

    /** Every series starts with the step's warm-up. The merged points count from {@code opensAfter} later. */
    TimeSeriesMerger(List<Workload> workloads, Duration opensAfter) {
        this.workloads = workloads;
        this.opensAfter = opensAfter;
    }

    void add(TimeSeries worker) {
        if (Integer.bitCount(worker.secondsPerPoint()) != 1
                || worker.secondsPerPoint() < 0
                || worker.points().size() > MAX_POINTS) {
            throw new BadDocumentException("its time series has too many points or an invalid interval");
        }
        if (worker.secondsPerPoint() > secondsPerPoint) {
            TimeSeries merged = new TimeSeries(
                    secondsPerPoint,
                    sums.stream().map(sum -> sum.point(secondsPerPoint)).toList());
            sums = new ArrayList<>();
            secondsPerPoint = worker.secondsPerPoint();
            overlay(merged);
        }
        overlay(worker);
    }

    private void overlay(TimeSeries any) {
        TimeSeries series = any;
        while (series.secondsPerPoint() < secondsPerPoint) {
            series = series.coarser();
        }
        for (int i = 0; i < series.points().size(); i++) {
            if (i == sums.size()) {
                sums.add(new Sum());
            }
            sums.get(i).add(series.points().get(i), secondsPerPoint);
        }
    }

    /** Returns the merged points. If worker 0 did not track lag, lag is the groups' mean at the end of each point. */
    List<StepResult.Sample> samples(boolean lagTracked) {
        boolean hasLag = workloads.stream()
                .anyMatch(each -> each.consumers().groups() > 0
                        && (lagTracked ? each.tracksRecords() : each.hasProducers() && workloads.size() == 1));
        long[] lags = lagFromCounts();
        List<StepResult.Sample> samples = new ArrayList<>();
        for (Sum sum : sums) {
            long start = start(samples.size());
            double seconds = secondsPerPoint;
            // Warm-up points get no latency. They hold at most a few samples, recorded because a tick came late.
            boolean measured = start(samples.size() + 1) > 0;
            Long lag = !hasLag ? null : Long.valueOf(lagTracked ? sum.lag : lags[samples.size()]);
            samples.add(new StepResult.Sample(
                    Decimals.round(start / 1e9, 3),
                    secondsPerPoint,
                    target(start, start(samples.size() + 1)),
                    Decimals.round(sum.produced.records() / seconds, 2),
                    Decimals.round(sum.produced.bytes() / seconds, 0),
                    Decimals.round(sum.consumed.records() / seconds, 2),
                    Decimals.round(sum.consumed.bytes() / seconds, 0),
                    sum.failed,
                    lag,
                    Decimals.round(Math.min(1, sum.pausedMillis / 1000.0 / seconds), 3),
                    Decimals.round(sum.cpuCores, 3),
                    Decimals.round(sum.gcShare, 4),
                    sum.heapBytes,
                    measured ? percentiles(sum.ack) : null,
                    measured ? percentiles(sum.endToEnd) : null));
        }
        long first = workloads.stream()
                .mapToLong(each -> shift(each) - each.timeline().warmup().toNanos())
                .min()
                .orElseThrow();
        return workloads.size() > 1
                ? samples
                : samples.stream()
                        .dropWhile(point -> point.startSeconds() + point.seconds() <= first / 1e9)
                        .toList();
    }

    /** Returns the mean target rate between two times, or null if there is none or a part is Unlimited. */
    private @Nullable Double target(long from, long to) {
        List<Workload> writing = workloads.stream()
                .filter(each -> each.end() instanceof WindowEnd.UnderLoad)
                .toList();
        long end = Math.min(
                to,
                writing.stream()
                        .mapToLong(
                                each -> shift(each) + each.timeline().window().toNanos())
                        .max()
                        .orElse(from));
        double records = writing.stream()
                .mapToDouble(each -> new RateCurve(each.timeline()).records(from - shift(each), end - shift(each)))
                .sum();
        return end <= from || Double.isInfinite(records) ? null : Decimals.round(records * 1e9 / (end - from), 3);
    }

    private long shift(Workload workload) {
        return workload.opensAfter().minus(opensAfter).toNanos();
    }

    /** Returns the latency of the records that completed in the points between two times. */
    DisruptionResult.Period latency(double fromSeconds, double toSeconds, boolean acknowledged) {
        Histogram ack = Histograms.coarse();
        Histogram endToEnd = Histograms.coarse();
        for (int i = 0; i < sums.size(); i++) {
            double middle = (start(i) + start(i + 1)) / 2e9;
            if (middle > fromSeconds && middle < toSeconds) {
                ack.add(sums.get(i).ack);
                endToEnd.add(sums.get(i).endToEnd);
            }
        }
        return new DisruptionResult.Period(acknowledged ? latencies(ack) : null, latencies(endToEnd));
    }

    private static DisruptionResult.@Nullable Latencies latencies(Histogram histogram) {
        Latency latency = Histograms.summarize(histogram);
        return latency == null
                ? null
                : new DisruptionResult.Latencies(latency.p50Ms(), latency.p99Ms(), latency.maxMs());
    }

    /** Estimates lag from the record counts, for a run whose workers could not reach worker 0. */
    @Nullable
    Lag lag(long windowNanos, boolean caughtUp) {
        LagTracker tracker = new LagTracker(workloads.get(0));
        long[] lags = lagFromCounts();
        long produced = 0;
        for (int i = 0; i < lags.length; i++) {
            produced += sums.get(i).produced.records();
            tracker.add(start(i + 1), lags[i], produced, start(i + 1) <= windowNanos);
        }
        if (caughtUp) {
            tracker.caughtUp(windowNanos);
        }
        return tracker.lag();
    }

    private long[] lagFromCounts() {
        Workload workload = workloads.get(0);
        long[] lags = new long[sums.size()];
        double lag = workload.backlog() == null || workload.backlog().records() == Long.MAX_VALUE
                ? 0
                : workload.backlog().records();
        for (int i = 0; i < lags.length; i++) {
            lag += sums.get(i).produced.records()
                    - sums.get(i).consumed.records()
                            / Math.max(1.0, workload.consumers().groups());
            lags[i] = Math.max(0, Math.round(lag));
        }
        return lags;
    }

    private long start(int point) {
        return 1_000_000_000L * point * secondsPerPoint - opensAfter.toNanos();
    }

    private static StepResult.@Nullable Percentiles percentiles(Histogram histogram) {
        Latency latency = Histograms.summarize(histogram);
        return latency == null
                ? null
                : new StepResult.Percentiles(latency.p50Ms(), latency.p99Ms(), latency.p999Ms(), latency.maxMs());
    }
}
