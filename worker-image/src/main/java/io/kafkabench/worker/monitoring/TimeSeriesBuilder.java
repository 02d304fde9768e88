package io.kafkabench.worker.monitoring;

import io.kafkabench.protocol.report.TimeSeries;
import java.util.ArrayList;
import java.util.List;

/** Builds a time series with a bounded number of points, by merging neighbouring points when it is full. */
public final class TimeSeriesBuilder {
    private static final int MAX_POINTS = 256;

    /** The recovery from a disruption is read from the series, so such a step keeps more points. */
    private static final int MAX_POINTS_WITH_DISRUPTIONS = 1024;

    private final int maxPoints;

    private List<TimeSeries.Point> points = new ArrayList<>();
    private int secondsPerPoint = 1;

    public TimeSeriesBuilder(boolean disruptions) {
        this.maxPoints = disruptions ? MAX_POINTS_WITH_DISRUPTIONS : MAX_POINTS;
    }

    /** Adds the sample of one second, or of part of it. Seconds must be added in order. */
    public void add(long second, TimeSeries.Point point) {
        while (second / secondsPerPoint >= maxPoints) {
            points = new ArrayList<>(build().coarser().points());
            secondsPerPoint *= 2;
        }
        int index = (int) (second / secondsPerPoint);
        while (points.size() <= index) {
            points.add(TimeSeries.Point.EMPTY);
        }
        points.set(index, points.get(index).mergeWithNext(point));
    }

    public TimeSeries build() {
        return new TimeSeries(secondsPerPoint, List.copyOf(points));
    }
}
