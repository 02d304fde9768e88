package io.kafkabench.worker.watch;

import io.kafkabench.api.exchange.Series;
import java.util.ArrayList;
import java.util.List;

/** A time series that never passes a fixed number of points: when it would, neighbours merge. */
public final class SeriesBuilder {
    private static final int MAX_POINTS = 256;

    private List<Series.Point> points = new ArrayList<>();
    private int secondsPerPoint = 1;

    /** Adds what happened in one second, or in part of it. Seconds come in order. */
    public void add(long second, Series.Point point) {
        while (second / secondsPerPoint >= MAX_POINTS) {
            points = new ArrayList<>(build().coarser().points());
            secondsPerPoint *= 2;
        }
        int index = (int) (second / secondsPerPoint);
        while (points.size() <= index) {
            points.add(Series.Point.EMPTY);
        }
        points.set(index, points.get(index).then(point));
    }

    public Series build() {
        return new Series(secondsPerPoint, List.copyOf(points));
    }
}
