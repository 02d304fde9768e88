package io.kafkabench.worker.monitoring;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.protocol.plan.RateCurve;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Holds what the {@link PauseMeter} saw during one workload, by phase. Thread-safe. */
public final class Pauses {
    private final RateCurve curve;
    private final LongSupplier time;
    private final List<Histogram> byPhase;
    private long longestNanos;

    /** {@code time} gives the nanoseconds since the workload's window opened. */
    public Pauses(Timeline timeline, LongSupplier time) {
        this.curve = new RateCurve(timeline);
        this.time = time;
        this.byPhase = Stream.generate(Histograms::coarse).limit(curve.spans()).toList();
    }

    /** Takes a sample for each interval of the pause, since a record that fell due in any of them had to wait. */
    synchronized void wokeLate(long nanos) {
        long now = time.getAsLong();
        longestNanos = Math.max(longestNanos, Math.min(nanos, now));
        for (long moment = Math.max(0, now - nanos);
                moment <= now && moment < curve.end();
                moment += PauseMeter.INTERVAL_NANOS) {
            byPhase.get(curve.spanAt(moment)).recordValue((now - moment) / 1000);
        }
    }

    public synchronized String encode(int phase) {
        return Histograms.encode(byPhase.get(phase));
    }

    synchronized long longestMs() {
        return longestNanos / 1_000_000;
    }
}
