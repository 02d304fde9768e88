package io.kafkabench.worker.monitoring;

import io.kafkabench.protocol.TimeSeries;
import java.util.ArrayList;
import java.util.List;

/** A time series that never passes a fixed number of points: when it would, neighbours merge. */
public final class TimeSeriesBuilder {
    private static final int MAX_POINTS = 256;

    private List<TimeSeries.Point> points = new ArrayList<>();
    private int secondsPerPoint = 1;

    /** Adds what happened in one second, or in part of it. Seconds come in order. */
    public void add(long second, TimeSeries.Point point) {
        while (second / secondsPerPoint >= MAX_POINTS) {
            points = new ArrayList<>(build().coarser().points());
            secondsPerPoint *= 2;
        }
        int index = (int) (second / secondsPerPoint);
        while (points.size() <= index) {
            points.add(TimeSeries.Point.EMPTY);
        }
        points.set(index, points.get(index).then(point));
    }

    public TimeSeries build() {
        return new TimeSeries(secondsPerPoint, List.copyOf(points));
    }
}
