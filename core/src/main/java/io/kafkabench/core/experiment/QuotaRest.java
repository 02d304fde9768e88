package io.kafkabench.core.experiment;

import io.kafkabench.core.verdict.SustainedRateCheck;
import io.kafkabench.protocol.report.FinishedStep;
import java.time.Duration;
import java.util.List;

/**
 * Keeps one search step's burst from counting against the next step. A broker charges a client for what it sent in the
 * last 11 seconds, by default, so it would throttle the next step even at a rate within the quota.
 */
public final class QuotaRest {

    /** A step that is closer to its rate than this spreads its records evenly, so they expire as the next step's arrive. */
    private static final double BURSTS_BELOW_SHARE = 0.8;

    private QuotaRest() {}

    /** Returns how long to send nothing after these steps. It is zero unless the last was far above a quota. */
    public static Duration after(List<FinishedStep> finished) {
        if (finished.isEmpty()) {
            return Duration.ZERO;
        }
        FinishedStep last = finished.get(finished.size() - 1);
        Double rate = last.trial().rate();
        return last.throttled() && rate != null && last.achievedRate() < rate * BURSTS_BELOW_SHARE
                ? SustainedRateCheck.QUOTA_WINDOW
                : Duration.ZERO;
    }
}
