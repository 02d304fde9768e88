package io.kafkabench.cli.html;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The data of one chart, which report.js draws.
 *
 * @param labels the name of each bar, in a {@code Bars} chart
 */
record Chart(
        String title,
        Kind kind,
        String xLabel,
        String yLabel,
        boolean logY,
        List<Double> x,
        List<String> labels,
        List<Line> lines,
        List<Mark> marks,
        List<Band> bands) {

    /** The type of chart. In a {@code Percentile} chart, x is the number of nines, so 2 is the 99th percentile. */
    enum Kind {
        Time,
        Percentile,
        Points,
        Bars
    }

    record Line(String label, List<@Nullable Double> values, boolean dashed) {
        static <T> Line of(String label, List<T> items, Function<T, @Nullable Number> value) {
            List<@Nullable Double> values = new ArrayList<>();
            items.forEach(item -> values.add(Optional.ofNullable(value.apply(item))
                    .map(Number::doubleValue)
                    .orElse(null)));
            return new Line(label, values, false);
        }

        Line asDashed() {
            return new Line(label, values, true);
        }
    }

    record Mark(double x, String label) {}

    /** A shaded range of the x axis. {@code strength} sets how dark it is, from 0 to 1. */
    record Band(double from, double to, double strength) {}

    Chart {
        lines = lines.stream()
                .filter(line -> line.values().stream().anyMatch(Objects::nonNull))
                .toList();
    }

    static Chart bars(String title, String xLabel, String yLabel, List<String> labels, List<Line> lines) {
        return new Chart(
                title,
                Kind.Bars,
                xLabel,
                yLabel,
                false,
                IntStream.range(0, labels.size()).asDoubleStream().boxed().toList(),
                labels,
                lines,
                List.of(),
                List.of());
    }
}
