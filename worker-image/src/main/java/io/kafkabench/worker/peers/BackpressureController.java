package io.kafkabench.worker.peers;

import io.kafkabench.api.results.Backpressure;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.ProducerPlan;

/**
 * Decides how many records the producers may send in total: at most what the slowest group has processed plus
 * {@code maxLag}. That bound holds however late a datagram is. Once the producers have used up this allowance, it does
 * not grow until lag is down to {@code resumeLag}.
 */
final class BackpressureController {
    private final ProducerPlan.LagBounds bounds;
    private long allowance;
    private boolean paused;

    /** After a resume, {@code starved} is ignored until the sent count passes this, as the flag may be stale. */
    private long sentAtResume = -1;

    private long lastTime;
    private long pauses;
    private long pausedNanos;

    BackpressureController(ProducerPlan.LagBounds bounds) {
        this.bounds = bounds;
        this.allowance = bounds.maxLag();
    }

    /** {@code time} is in nanoseconds since the window opened. Only pauses inside the window are counted. */
    void update(long time, long sent, long processed, boolean starved) {
        pausedNanos += paused ? Math.max(0, time - Math.max(0, lastTime)) : 0;
        lastTime = time;
        long lag = sent - processed;
        if (paused && lag <= bounds.resumeLag()) {
            paused = false;
            sentAtResume = sent;
        } else if (!paused && starved && lag > bounds.resumeLag() && sent > sentAtResume) {
            paused = true;
            pauses += time >= 0 ? 1 : 0;
        }
        if (!paused) {
            allowance = Math.max(allowance, processed + bounds.maxLag());
        }
    }

    long allowance() {
        return allowance;
    }

    Backpressure result() {
        return new Backpressure(pauses, Decimals.round(pausedNanos / 1e9, 3));
    }
}
