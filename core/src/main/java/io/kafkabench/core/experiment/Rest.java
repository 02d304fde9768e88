package io.kafkabench.core.experiment;

import io.kafkabench.core.verdict.SustainedRateCheck;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.FinishedStep;
import java.time.Duration;
import java.util.List;

/** Keeps one step from spoiling the next. A broker charges a client for what it sent in the last 11 seconds, by default, and an overloaded one is still flushing and collecting garbage. */
public final class Rest {
    /** A search step that is closer to its rate than this spreads its records evenly, so they expire as the next step's arrive. */
    private static final double BURSTS_BELOW_SHARE = 0.8;

    private static final Duration AFTER_OVERLOAD = Duration.ofSeconds(5);

    private Rest() {}

    /** Returns how long to send nothing between these steps and the next trial. */
    public static Duration before(Trial next, List<FinishedStep> finished) {
        // A pause before a soak would let the cluster's burst credits refill.
        if (finished.isEmpty() || next.soak()) {
            return Duration.ZERO;
        }
        FinishedStep last = finished.get(finished.size() - 1);
        Double rate = last.trial().rate();
        boolean another = last.trial().candidate() != next.candidate()
                || (rate == null
                        && finished.stream().anyMatch(step -> step.trial().candidate() != next.candidate()));
        if (last.throttled() && (rate == null ? another : another || last.achievedRate() < rate * BURSTS_BELOW_SHARE)) {
            return SustainedRateCheck.QUOTA_WINDOW;
        }
        return last.overloaded() && another ? AFTER_OVERLOAD : Duration.ZERO;
    }
}
