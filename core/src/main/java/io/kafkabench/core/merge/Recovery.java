package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.protocol.report.DisruptionEffects;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Finds, in a step's time series, when latency and lag came back to their level before a disruption and stayed there. */
final class Recovery {
    private static final int MAX_POINTS_BEFORE = 30;
    private static final double LEVEL_PERCENTILE = 0.9;
    private static final double TOLERANCE = 2;
    private static final double SLACK_MS = 50;
    private static final double SLACK_LAG_SECONDS = 0.1;
    private static final int SLACK_LAG_RECORDS = 20;

    /** After this many normal seconds the load has recovered, unless it relapses. */
    private static final int STEADY_SECONDS = 5;

    /** Fewer normal seconds will do if the period ends with them. */
    private static final int STEADY_SECONDS_AT_END = 2;

    /** This many degraded points in a row are a relapse. Shorter spikes also happen on a healthy cluster. */
    private static final int RELAPSE_POINTS = 3;

    static final double OUTAGE_SECONDS = 1;

    private final List<DisruptionEffects.Stall> stalls;
    private final double ackLimitMs;
    private final double endToEndLimitMs;
    private final double lagLimit;

    /** {@code before} are the undisturbed points before the disruption. There must be at least one. */
    Recovery(List<StepResult.Sample> before, List<DisruptionEffects.Stall> stalls) {
        List<StepResult.Sample> recent = before.subList(Math.max(0, before.size() - MAX_POINTS_BEFORE), before.size());
        this.stalls = stalls;
        this.ackLimitMs = limit(level(recent, point -> p99(point.ackLatency())), SLACK_MS);
        this.endToEndLimitMs = limit(level(recent, point -> p99(point.endToEndLatency())), SLACK_MS);
        this.lagLimit = limit(
                level(recent, Recovery::lag),
                Math.max(SLACK_LAG_RECORDS, SLACK_LAG_SECONDS * level(recent, StepResult.Sample::producedPerSecond)));
    }

    /**
     * Returns the start of the first of these points from which the load was normal, or empty if it did not recover in them.
     * Until the broker has stopped, every spike is taken for its doing.
     */
    OptionalDouble time(List<StepResult.Sample> points, double stoppedSeconds) {
        int recoveredFrom = -1;
        int normalFrom = 0;
        int degradedPoints = 0;
        for (int i = 0; i < points.size(); i++) {
            StepResult.Sample point = points.get(i);
            if (degraded(point)) {
                normalFrom = i + 1;
                degradedPoints++;
                if (degradedPoints >= RELAPSE_POINTS || outage(point) || point.startSeconds() <= stoppedSeconds) {
                    recoveredFrom = -1;
                }
            } else {
                degradedPoints = 0;
                int needed = i == points.size() - 1 ? STEADY_SECONDS_AT_END : STEADY_SECONDS;
                if (recoveredFrom < 0 && (i + 1 - normalFrom) * point.seconds() >= needed) {
                    recoveredFrom = normalFrom;
                }
            }
        }
        return recoveredFrom < 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(points.get(recoveredFrom).startSeconds());
    }

    private boolean degraded(StepResult.Sample point) {
        return outage(point)
                || p99(point.ackLatency()) > ackLimitMs
                || p99(point.endToEndLatency()) > endToEndLimitMs
                || lag(point) > lagLimit;
    }

    /** A point has the latency of the records that completed in it, so it looks normal while a partition completes none. */
    private boolean outage(StepResult.Sample point) {
        double longest = Math.max(OUTAGE_SECONDS * 1e9, ackLimitMs * 1e6);
        return point.failed() > 0
                || stalls.stream()
                        .anyMatch(stall -> stall.endNanos() - stall.startNanos() >= longest
                                && stall.endNanos() > point.startSeconds() * 1e9
                                && stall.startNanos() < (point.startSeconds() + point.seconds()) * 1e9);
    }

    /** Leaves out the highest values, and always the very highest, which may come from a cold start. */
    private static double level(List<StepResult.Sample> points, ToDoubleFunction<StepResult.Sample> value) {
        double[] sorted = points.stream().mapToDouble(value).sorted().toArray();
        return sorted[(int) (LEVEL_PERCENTILE * (sorted.length - 1))];
    }

    private static double limit(double level, double slack) {
        return Math.max(TOLERANCE * level, level + slack);
    }

    private static double p99(StepResult.@Nullable Percentiles latency) {
        return latency == null ? 0 : latency.p99Ms();
    }

    private static double lag(StepResult.Sample point) {
        return requireNonNullElse(point.lagRecords(), 0L);
    }
}
