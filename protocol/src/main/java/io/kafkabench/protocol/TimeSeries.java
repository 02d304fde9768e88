package io.kafkabench.protocol;

import io.kafkabench.api.exchange.Histograms;
import java.util.ArrayList;
import java.util.List;

/**
 * One worker's figures over time, from the start of the warm-up, in points of equal width. Widths are powers of
 * two, so series from different workers line up.
 */
public record TimeSeries(int secondsPerPoint, List<Point> points) {

    /** Counts are of what completed during the point; heap and lag are its highest; histograms have two digits. */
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

        /** This point and the one after it, as one. */
        public Point then(Point next) {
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

    /** The same span in half as many points. */
    public TimeSeries coarser() {
        List<Point> halved = new ArrayList<>();
        for (int i = 0; i < points.size(); i += 2) {
            halved.add(i + 1 < points.size() ? points.get(i).then(points.get(i + 1)) : points.get(i));
        }
        return new TimeSeries(secondsPerPoint * 2, halved);
    }
}
