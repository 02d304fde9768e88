package io.kafkabench.core.merge;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.protocol.plan.RateCurve;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Decides whether a workload's producers were level with their schedule when the window closed. The records that are
 * on their way at its edges are no shortfall, and nor is a stall that they made up for.
 */
final class ProducerSchedule {
    /** A stall at the window's end is no shortfall if it began at most this long before, and was over this long after. */
    private static final double STALL_SECONDS = 2;

    private static final double ROUND_TRIP_SECONDS = 0.1;
    private static final int SLACK_RECORDS = 2;

    private final RateCurve curve;
    private final List<StepResult.Sample> series;
    private final double heldSeconds;
    private final double lowestLatencySeconds;

    /** {@code heldSeconds} is how long a record may wait in its batch or its transaction. */
    ProducerSchedule(
            Timeline timeline, List<StepResult.Sample> series, double heldSeconds, double lowestLatencySeconds) {
        this.curve = new RateCurve(timeline);
        this.series = series;
        this.heldSeconds = heldSeconds;
        this.lowestLatencySeconds = lowestLatencySeconds;
    }

    /** {@code acknowledged} counts the acknowledgements that arrived in a window of this length. */
    boolean level(double seconds, double acknowledged) {
        double scheduled = scheduledBy(seconds);
        return acknowledged > 0
                && (scheduled - acknowledged <= onTheirWay(seconds)
                        || (sampledBetween(Math.max(seconds / 2, seconds - STALL_SECONDS), seconds)
                                        .anyMatch(time -> scheduledBy(time) - acknowledgedBy(time) <= onTheirWay(time))
                                && sampledBetween(seconds, seconds + STALL_SECONDS)
                                        .anyMatch(time -> scheduled - acknowledgedBy(time) <= SLACK_RECORDS)));
    }

    double scheduledBy(double seconds) {
        return curve.records(0, Math.round(seconds * 1e9));
    }

    /** The records that the warm-up had on their way arrive in the window, and make up for as many at its end. */
    private double onTheirWay(double seconds) {
        double rate = curve.at(Math.max(0, Math.round(seconds * 1e9) - 1)).rate();
        boolean warm = series.stream().anyMatch(point -> end(point) <= 0 && point.producedPerSecond() > 0);
        return rate * (heldSeconds + ROUND_TRIP_SECONDS)
                + Math.max(0, rate - (warm ? curve.at(-1).rate() : 0))
                        * Math.max(0, lowestLatencySeconds + (warm ? 0 : curve.start() / 1e9))
                + SLACK_RECORDS;
    }

    private DoubleStream sampledBetween(double from, double to) {
        return series.stream().mapToDouble(ProducerSchedule::end).filter(time -> time >= from && time <= to);
    }

    private double acknowledgedBy(double seconds) {
        return series.stream()
                .filter(point -> end(point) > 0 && end(point) <= seconds)
                .mapToDouble(point -> point.producedPerSecond() * Math.min(point.seconds(), end(point)))
                .sum();
    }

    private static double end(StepResult.Sample point) {
        return point.startSeconds() + point.seconds();
    }
}
