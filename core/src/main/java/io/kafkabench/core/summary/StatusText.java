package io.kafkabench.core.summary;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.Summary;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.experiment.Rest;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadProgress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the status message and the printer columns of a run. */
public final class StatusText {
    private StatusText() {}

    /** Holds what a started step is doing, and its progress for the printer column. */
    public record Activity(Notice notice, String progress) {}

    public static Activity activity(Control control, @Nullable Results live, Instant now) {
        StepPlan plan = control.step();
        Timeline timeline = plan.timeline();
        Instant start = requireNonNull(control.signals().start());
        Duration sinceOpen = Duration.between(start.plus(timeline.warmup()), now);
        Duration rest = Rest.before(control.trial(), control.finished());
        if (now.isBefore(start) && !rest.isZero()) {
            return new Activity(
                    Notice.of(
                            Reason.WarmingUp,
                            "Waiting " + Durations.format(rest)
                                    + (control.finished()
                                                    .get(control.finished().size() - 1)
                                                    .throttled()
                                            ? " until the last step no longer counts against the broker's quota"
                                            : " for Kafka to recover from the last step")),
                    "rest");
        } else if (sinceOpen.isNegative() && !timeline.warmup().isZero()) {
            return new Activity(
                    Notice.of(Reason.WarmingUp, "Warming up for " + Durations.format(timeline.warmup())), "warm-up");
        } else if (control.signals().slowestStage().reached(WorkerStage.Produced)
                || sinceOpen.compareTo(timeline.window()) > 0) {
            return new Activity(
                    Notice.of(
                            Reason.Draining,
                            "Waiting up to " + Durations.format(timeline.drainTimeout()) + " for the last records"),
                    "drain");
        }
        double share = Math.min(
                0.99,
                Math.max(
                        timedShare(timeline, live),
                        plan.isOneWorkload()
                                ? countedShare(control, plan.workloads().get(0), live)
                                : 0));
        return new Activity(
                Notice.of(
                        Reason.Measuring,
                        "Measuring for " + (plan.isTimed() ? "" : "up to ") + Durations.format(timeline.window())),
                (int) (100 * Math.max(0, share)) + "%");
    }

    /** Takes progress from the workers' reports and not the clock, so the status changes only with a new report. */
    private static double timedShare(Timeline timeline, @Nullable Results live) {
        return live == null || live.window() == null
                ? 0
                : live.window().seconds() / Durations.seconds(timeline.window());
    }

    /** Returns the completed share of a window that ends after a number of records. */
    private static double countedShare(Control control, Workload workload, @Nullable Results live) {
        if (live != null && live.produce() != null && workload.end() instanceof WindowEnd.RecordsSent count) {
            return (double) live.produce().records() / count.records();
        }
        if (live == null || live.consume() == null || !(workload.end() instanceof WindowEnd.WhenRead)) {
            return 0;
        }
        TopicLayout layout = requireNonNull(control.signals().layout()).of(workload);
        long toRead = sum(
                        !workload.hasProducers()
                                ? layout.ends()
                                : WorkloadProgress.at(control.signals().workloads(), workload.index())
                                        .ends())
                - sum(layout.starts());
        return toRead <= 0
                ? 0
                : (double) live.consume().records() / workload.consumers().groups() / toRead;
    }

    private static long sum(List<Long> offsets) {
        return offsets.stream().mapToLong(Long::longValue).sum();
    }

    public static String stepPrefix(Control control) {
        return control.stepIndex() == 0 && control.lastStep() ? "" : "step " + (control.stepIndex() + 1) + ": ";
    }

    public static Summary of(String progress, @Nullable Results results) {
        if (results == null) {
            return Summary.of(progress);
        }
        Produce produce = results.produce();
        Consume consume = results.consume();
        return new Summary(
                progress,
                produce == null ? null : throughput(produce.recordsPerSecond(), produce.bytesPerSecond()),
                consume == null ? null : throughput(consume.recordsPerSecond(), consume.bytesPerSecond()),
                p99(results.ackLatency()),
                p99(results.endToEndLatency()));
    }

    public static String throughput(double records, double bytes) {
        return Decimals.brief(records) + "/s (" + ByteSizes.brief(bytes) + "/s)";
    }

    public static String workers(int count) {
        return count + (count == 1 ? " worker" : " workers");
    }

    private static @Nullable String p99(@Nullable Latency latency) {
        return latency == null ? null : Durations.briefMillis(latency.p99Ms());
    }
}
