package io.kafkabench.core.search;

import io.kafkabench.protocol.Control;
import java.time.Duration;
import java.util.List;

/**
 * Keeps one search step's burst from counting against the next step. A broker charges a client for what it sent in the
 * last 11 seconds, by default, so it would throttle the next step even at a rate within the quota.
 */
public final class QuotaRest {
    public static final Duration DEFAULT_QUOTA_WINDOW = Duration.ofSeconds(11);

    /** A step that is closer to its rate than this spreads its records evenly, so they expire as the next step's arrive. */
    private static final double BURSTS_BELOW_SHARE = 0.8;

    private QuotaRest() {}

    /** Returns how long to send nothing after these steps. It is zero unless the last was far above a quota. */
    public static Duration after(List<Control.FinishedStep> finished) {
        if (finished.isEmpty()) {
            return Duration.ZERO;
        }
        Control.FinishedStep last = finished.get(finished.size() - 1);
        return Boolean.TRUE.equals(last.throttled())
                        && last.rate() != null
                        && last.achievedRate() < last.rate() * BURSTS_BELOW_SHARE
                ? DEFAULT_QUOTA_WINDOW
                : Duration.ZERO;
    }
}
