package io.kafkabench.worker.stats;

import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Holds latency samples by the phase in which their records were due. One thread records, and another drains. */
final class PhaseLatencies {
    private final AtomicReferenceArray<@Nullable LatencyRecorder> byPhase;

    PhaseLatencies(int phases) {
        this.byPhase = new AtomicReferenceArray<>(phases);
    }

    LatencyRecorder of(int phase) {
        LatencyRecorder latencies = byPhase.getPlain(phase);
        if (latencies == null) {
            latencies = new LatencyRecorder();
            byPhase.set(phase, latencies);
        }
        return latencies;
    }

    /** Adds the samples since the last call to {@code whole}, {@code recent} and the histogram of their phase. */
    void drainInto(Histogram whole, Histogram recent, List<Histogram> phases) {
        for (int phase = 0; phase < byPhase.length(); phase++) {
            LatencyRecorder latencies = byPhase.get(phase);
            if (latencies != null && phases.isEmpty()) {
                latencies.drainInto(whole, recent);
            } else if (latencies != null) {
                latencies.drainInto(whole, recent, phases.get(phase));
            }
        }
    }

    /** Adds the samples since the last call to the histogram of their phase. */
    void drainInto(List<Histogram> phases) {
        for (int phase = 0; phase < byPhase.length(); phase++) {
            LatencyRecorder latencies = byPhase.get(phase);
            if (latencies != null) {
                latencies.drainInto(phases.get(phase));
            }
        }
    }

    void moveTo(PhaseLatencies other) {
        for (int phase = 0; phase < byPhase.length(); phase++) {
            LatencyRecorder latencies = byPhase.get(phase);
            if (latencies != null) {
                latencies.moveTo(other.of(phase));
            }
        }
    }
}
