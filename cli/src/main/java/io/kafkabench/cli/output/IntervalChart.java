package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.status.Change;
import io.kafkabench.core.statistics.Changes;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToIntFunction;

/** Draws changes with their confidence intervals, one row each, on an axis that includes zero. */
public record IntervalChart(String title, List<Row> rows) {
    private static final int WIDTH = 44;

    public record Row(String label, Change change) {
        public double low() {
            return requireNonNullElse(change.lowPercent(), change.percent());
        }

        public double high() {
            return requireNonNullElse(change.highPercent(), change.percent());
        }
    }

    /** Returns where a percentage lies on the axis, from 0 to 1. An interval that is far wider than all the changes is cut off. */
    public double position(double percent) {
        double reach = 4
                * Math.max(
                        25,
                        rows.stream()
                                .mapToDouble(row -> Math.abs(row.change().percent()))
                                .max()
                                .orElse(0));
        double least = Math.min(-1, rows.stream().mapToDouble(Row::low).min().orElse(0));
        double most = Math.min(
                reach, Math.max(1, rows.stream().mapToDouble(Row::high).max().orElse(0)));
        return Math.min(1, (percent - least) / (most - least));
    }

    public String text() {
        int labels = rows.stream().mapToInt(row -> row.label().length()).max().orElse(0);
        DoubleToIntFunction column = percent -> (int) Math.round(position(percent) * (WIDTH - 1));
        return Terminal.sanitize(title + " (| is no change)") + "\n"
                + rows.stream()
                        .map(row -> {
                            char[] line = " ".repeat(WIDTH).toCharArray();
                            Arrays.fill(line, column.applyAsInt(row.low()), column.applyAsInt(row.high()) + 1, '-');
                            line[column.applyAsInt(0)] = '|';
                            line[column.applyAsInt(row.change().percent())] = 'o';
                            return Terminal.sanitize(row.label()
                                            + " ".repeat(labels - row.label().length() + 2) + new String(line) + "  "
                                            + Changes.signed(row.change().percent()))
                                    + "\n";
                        })
                        .collect(joining());
    }
}
