package io.kafkabench.protocol.report;

import io.kafkabench.api.exchange.Histograms;
import java.util.ArrayList;
import java.util.List;

/**
 * Holds one worker's metrics over time, from the start of the warm-up. All points cover the same number of seconds.
 * That number is a power of two, so the series of different workers line up.
 */
public record TimeSeries(int secondsPerPoint, List<Point> points) {

    /** Holds what completed in one interval. Heap and lag are peaks, and histograms have two significant digits. */
    public record Point(
            WorkerMetrics.Count produced,
            WorkerMetrics.Count consumed,
            long failed,
            long lag,
            long pausedMillis,
            long cpuMillis,
            long gcMillis,
            long heapBytes,
            String ackLatency,
            String endToEndLatency) {

        public static final Point EMPTY =
                new Point(WorkerMetrics.Count.ZERO, WorkerMetrics.Count.ZERO, 0, 0, 0, 0, 0, 0, "", "");

        /** Merges this point with the one that follows it. */
        public Point mergeWithNext(Point next) {
            return new Point(
                    produced.plus(next.produced),
                    consumed.plus(next.consumed),
                    failed + next.failed,
                    Math.max(lag, next.lag),
                    pausedMillis + next.pausedMillis,
                    cpuMillis + next.cpuMillis,
                    gcMillis + next.gcMillis,
                    Math.max(heapBytes, next.heapBytes),
                    sum(ackLatency, next.ackLatency),
                    sum(endToEndLatency, next.endToEndLatency));
        }

        private static String sum(String a, String b) {
            return a.isEmpty() || b.isEmpty()
                    ? a + b
                    : Histograms.encode(Histograms.add(Histograms.add(Histograms.coarse(), a), b));
        }
    }

    /** Returns a series that covers the same time with half as many points. */
    public TimeSeries coarser() {
        List<Point> halved = new ArrayList<>();
        for (int i = 0; i < points.size(); i += 2) {
            halved.add(i + 1 < points.size() ? points.get(i).mergeWithNext(points.get(i + 1)) : points.get(i));
        }
        return new TimeSeries(secondsPerPoint * 2, halved);
    }
}
