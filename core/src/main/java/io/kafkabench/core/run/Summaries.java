package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.Summary;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The words and display strings of a run in progress. */
public final class Summaries {
    private Summaries() {}

    static void showLive(Draft draft, Control control, @Nullable Results live) {
        Timeline timeline = control.step().timeline();
        Duration sinceOpen =
                Duration.between(requireNonNull(control.signals().start()).plus(timeline.warmup()), draft.now());
        String progress;
        if (sinceOpen.isNegative() && !timeline.warmup().isZero()) {
            draft.show(Phase.Running, Reason.WarmingUp, "Warming up for " + Durations.format(timeline.warmup()));
            progress = "warm-up";
        } else if (control.signals().fleet().reached(WorkerStage.Produced)
                || sinceOpen.compareTo(timeline.window()) > 0) {
            draft.show(
                    Phase.Running,
                    Reason.Draining,
                    "Waiting up to " + Durations.format(timeline.drainTimeout()) + " for the last records");
            progress = "drain";
        } else {
            draft.show(
                    Phase.Running,
                    Reason.Measuring,
                    "Measuring for " + (control.step().hasDeadline() ? "up to " : "")
                            + Durations.format(timeline.window()));
            progress = (int) (100
                            * Math.max(
                                    0,
                                    Math.min(0.99, Math.max(timedShare(timeline, live), countedShare(control, live)))))
                    + "%";
        }
        // Workers drop their live figures as they close, and the last ones shown are still the best there are.
        if (live != null || !draft.shows(Reason.Draining)) {
            draft.summary = of(stepPrefix(control) + progress, live);
        }
        draft.live = live;
    }

    /** By the workers' reports and not by the clock, so that the status changes only when there is news. */
    private static double timedShare(Timeline timeline, @Nullable Results live) {
        return live == null || live.window() == null
                ? 0
                : live.window().seconds() / Durations.seconds(timeline.window());
    }

    /** How much of a window that ends on a count is done. */
    private static double countedShare(Control control, @Nullable Results live) {
        StepPlan step = control.step();
        if (live != null && live.produce() != null && step.producers().records() != null) {
            return (double) live.produce().records() / step.producers().records();
        }
        if (live == null || live.consume() == null || !step.endsWhenRead()) {
            return 0;
        }
        Layout layout = requireNonNull(control.signals().layout());
        long toRead = sum(step.readOnly() ? layout.ends() : control.signals().ends()) - sum(layout.starts());
        return toRead <= 0
                ? 0
                : (double) live.consume().records() / step.consumers().groups() / toRead;
    }

    private static long sum(List<Long> offsets) {
        return offsets.stream().mapToLong(Long::longValue).sum();
    }

    static String stepPrefix(Control control) {
        return control.step().index() == 0 && control.lastStep()
                ? ""
                : "step " + (control.step().index() + 1) + ": ";
    }

    static Summary of(String progress, @Nullable Results results) {
        if (results == null) {
            return Summary.of(progress);
        }
        Produce produce = results.produce();
        Consume consume = results.consume();
        return new Summary(
                progress,
                produce == null ? null : flow(produce.recordsPerSecond(), produce.bytesPerSecond()),
                consume == null ? null : flow(consume.recordsPerSecond(), consume.bytesPerSecond()),
                p99(results.ackLatency()),
                p99(results.endToEndLatency()));
    }

    public static String flow(double records, double bytes) {
        return Decimals.brief(records) + "/s (" + ByteSizes.brief(bytes) + "/s)";
    }

    static String workers(int count) {
        return count + (count == 1 ? " worker" : " workers");
    }

    private static @Nullable String p99(@Nullable Latency latency) {
        return latency == null ? null : Durations.briefMillis(latency.p99Ms());
    }
}
