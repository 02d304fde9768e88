package io.kafkabench.worker.monitoring;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.WorkloadReport;
import io.kafkabench.worker.load.Clients;
import io.kafkabench.worker.stats.WorkerStats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** Samples a worker's statistics every second and at the end of each phase. Only the main thread may use it. */
public final class Sampler {
    private static final long SECOND = 1_000_000_000;

    private final Clients clients;
    private final LongSupplier recentLag;
    private final RateCurve curve;
    private final long[] spanEnds;
    private final TimeSeriesBuilder series;
    private final List<TimeSeries.Point> phases;
    private final Histogram ack = Histograms.coarse();
    private final Histogram endToEnd = Histograms.coarse();
    private WorkerStats.Totals totals;
    private JvmSnapshot snapshot = JvmSnapshot.read();
    private long pausedNanos;
    private final long start;
    private long from;

    /** Sampling begins {@code opensAfter} before the window, with the step, so that the points of all workloads line up. */
    public Sampler(Timeline timeline, Duration opensAfter, Clients clients, LongSupplier recentLag) {
        this.clients = clients;
        this.recentLag = recentLag;
        this.series = new TimeSeriesBuilder(clients.stats().disruptionLog().isPresent());
        this.curve = new RateCurve(timeline);
        this.spanEnds = timeline.spanEnds();
        this.phases =
                new ArrayList<>(Collections.nCopies(spanEnds.length > 1 ? spanEnds.length : 0, TimeSeries.Point.EMPTY));
        this.totals = clients.stats().totals();
        this.start = -opensAfter.toNanos();
        this.from = start;
    }

    /** Returns the time at which the next sample is due. */
    public long next() {
        long second = from + SECOND - Math.floorMod(from - start, SECOND);
        return from >= curve.end() ? second : Math.min(second, from < 0 ? 0 : spanEnds[curve.spanAt(from)]);
    }

    public void sample(long now) {
        ack.reset();
        endToEnd.reset();
        WorkerStats.Totals reached = clients.stats().totals();
        clients.stats().drainLatencies(ack, endToEnd);
        JvmSnapshot jvm = JvmSnapshot.read();
        long paused = clients.producers().pausedNanos();
        TimeSeries.Point point = new TimeSeries.Point(
                reached.produced().minus(totals.produced()),
                reached.consumed().minus(totals.consumed()),
                reached.failed() - totals.failed(),
                recentLag.getAsLong(),
                (paused - pausedNanos) / 1_000_000,
                (jvm.cpuNanos() - snapshot.cpuNanos()) / 1_000_000,
                jvm.gcMillis() - snapshot.gcMillis(),
                jvm.heapBytes(),
                Histograms.encode(ack),
                Histograms.encode(endToEnd));
        series.add((from - start) / SECOND, point);
        if (!phases.isEmpty() && from >= 0 && from < curve.end()) {
            phases.set(curve.spanAt(from), phases.get(curve.spanAt(from)).mergeWithNext(point));
        }
        totals = reached;
        snapshot = jvm;
        pausedNanos = paused;
        from = Math.max(from, now);
    }

    public TimeSeries series() {
        return series.build();
    }

    /** Returns the metrics of each phase. Call it after the last sample. */
    public List<WorkloadReport.PhaseMetrics> phases() {
        return IntStream.range(0, phases.size())
                .mapToObj(index -> {
                    TimeSeries.Point completed = phases.get(index);
                    WorkerStats.DueInPhase due = clients.stats().dueInPhase(index);
                    return new WorkloadReport.PhaseMetrics(
                            completed.produced(),
                            completed.consumed(),
                            due.produced(),
                            due.consumed(),
                            completed.lag(),
                            due.ackLatency(),
                            due.endToEndLatency());
                })
                .toList();
    }
}
