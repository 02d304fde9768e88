package io.kafkabench.core.verdict;

import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.OwnDelays;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.Pacing;
import java.util.Optional;
import java.util.OptionalInt;
import org.HdrHistogram.Histogram;

/** Decides whether a delay that the workers measured in themselves is long enough to explain a symptom. */
record GeneratorDelay(WorkloadEvidence step) {
    /** The records that a delay held up arrive together and wait for each other, so it need not be the whole of a miss. */
    static final double EXPLAINED_SHARE = 0.75;

    private record Delay(double millis, String evidence, String advice) {}

    Optional<Finding> explaining(Symptom symptom) {
        Optional<Delay> delay = Optional.empty();
        if (symptom.shortfall() instanceof Shortfall.TooSlow slow) {
            delay = atPercentile(slow, delays(symptom.phase()))
                    .filter(each -> each.millis() >= EXPLAINED_SHARE * slow.millis());
        } else if (symptom.shortfall() instanceof Shortfall.Behind behind) {
            delay = Optional.of(paused(step.longestPauseMs()))
                    .filter(each -> each.millis() >= Math.max(EXPLAINED_SHARE * behind.millis(), 100));
        } else if (symptom.shortfall() instanceof Shortfall.FlatOut flatOut) {
            Histogram pauses = delays(symptom.phase()).pauses();
            double share = pauses.getTotalCount() == 0 ? 0 : 1 - pauses.getPercentileAtOrBelowValue(10_000) / 100;
            delay = Optional.of(new Delay(
                            0,
                            "a worker did not run for " + Decimals.percent(share) + " of the time",
                            paused(0).advice()))
                    .filter(each -> share >= EXPLAINED_SHARE * flatOut.share());
        }
        return delay.map(each -> new Finding(Reason.GeneratorLimited, each.evidence(), each.advice()));
    }

    /** Returns the workers' own part of a latency. */
    double millis(Symptom symptom) {
        return symptom.shortfall() instanceof Shortfall.TooSlow slow
                ? atPercentile(slow, delays(symptom.phase())).map(Delay::millis).orElse(0.0)
                : 0;
    }

    private OwnDelays delays(OptionalInt phase) {
        return phase.isPresent()
                ? step.measured().ownDelays().get(phase.getAsInt())
                : OwnDelays.sum(step.measured().ownDelays());
    }

    /** A record is open to a pause both when it is sent and when it arrives, so pauses are read at half of the tail. */
    private Optional<Delay> atPercentile(Shortfall.TooSlow slow, OwnDelays own) {
        double pauseMs = slow.tail() == 0
                ? step.longestPauseMs()
                : millisAt(own.pauses(), slow.tail() == 1 ? 1 : slow.tail() / 2);
        double sendMs = slow.fromDue() ? ownPartOf(millisAt(own.sendDelay(), slow.tail())) : 0;
        if (pauseMs >= sendMs * EXPLAINED_SHARE) {
            return Optional.of(paused(Math.max(pauseMs, sendMs))).filter(each -> each.millis() > 0);
        }
        long lateMs =
                step.health().mapToLong(GeneratorHealth::lateStartMs).max().orElse(0);
        return Optional.of(
                lateMs >= sendMs * EXPLAINED_SHARE
                        ? new Delay(sendMs, "a worker learnt of the start " + lateMs + "ms late", "Set a warmup")
                        : new Delay(
                                sendMs,
                                "the producers sent records " + Durations.briefMillis(sendMs)
                                        + " after they were due, without waiting for Kafka (see sendDelay)",
                                sendMs <= Pacing.MAX_DELAY_NANOS / 1e6
                                        ? "Lower linger.ms, or allow for that delay"
                                        : paused(0).advice()));
    }

    /** A statistic that is no percentile has a tail of 1, and is compared with the mean. */
    private static double millisAt(Histogram micros, double tail) {
        return (tail == 1 ? micros.getMean() : (double) micros.getValueAtPercentile(100 * (1 - tail))) / 1000;
    }

    /** A producer waits for Kafka when its buffer is full, and for each commit. Pacing delays it even so. */
    private double ownPartOf(double sendDelayMs) {
        double waitedMs = step.workload().producers().transaction() != null
                ? sendDelayMs
                : 1000 * step.bufferWaitShare() * step.windowSeconds() + step.throttleMs();
        return Math.max(sendDelayMs - waitedMs, Math.min(sendDelayMs, Pacing.MAX_DELAY_NANOS / 1e6));
    }

    private Delay paused(double millis) {
        boolean collected = step.health().anyMatch(health -> health.longestGcMs() >= step.longestPauseMs() / 2);
        return new Delay(
                millis,
                "a worker was itself held up for " + Durations.briefMillis(millis)
                        + (collected ? " while it collected garbage" : ""),
                collected ? WorkerSaturation.MORE_MEMORY : WorkerSaturation.QUIETER_MACHINE);
    }
}
