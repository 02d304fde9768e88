package io.kafkabench.cli.output;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of text, which each format draws in its own way. The first column is a label, and numbers align right. */
public record Table(List<String> header, List<List<String>> rows) {
    private static final Pattern NUMBER = Pattern.compile("|-|[+-]?[\\d,.]+ ?[a-zA-Z/%]*( \\(.*\\))?|reference");

    public String title() {
        return header.get(0);
    }

    /** Returns, for each column, whether it holds only numbers. */
    public List<Boolean> numericColumns() {
        return IntStream.range(0, header.size())
                .mapToObj(column -> column > 0
                        && rows.stream()
                                .allMatch(row -> NUMBER.matcher(row.get(column)).matches()))
                .toList();
    }

    /** Returns the table without the columns that have no value in any row. */
    public Table withoutEmptyColumns() {
        return with(column -> column == 0
                || rows.stream()
                        .anyMatch(row ->
                                !row.get(column).isEmpty() && !row.get(column).equals("-")));
    }

    Table without(List<String> titles) {
        return with(column -> !titles.contains(header.get(column)));
    }

    private Table with(IntPredicate wanted) {
        int[] kept = IntStream.range(0, header.size()).filter(wanted).toArray();
        UnaryOperator<List<String>> trim =
                row -> Arrays.stream(kept).mapToObj(row::get).toList();
        return new Table(trim.apply(header), rows.stream().map(trim).toList());
    }

    public String text() {
        List<List<String>> all = Stream.concat(
                        Stream.of(header.stream()
                                .map(cell -> cell.toUpperCase(Locale.ROOT))
                                .toList()),
                        rows.stream())
                .toList();
        int[] widths = IntStream.range(0, header.size())
                .map(column -> all.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        List<Boolean> numeric = numericColumns();
        return all.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column -> {
                            String padding =
                                    " ".repeat(widths[column] - row.get(column).length());
                            return numeric.get(column) ? padding + row.get(column) : row.get(column) + padding;
                        })
                        .collect(joining("   ")))
                .map(line -> Terminal.sanitize(line).stripTrailing() + "\n")
                .collect(joining());
    }
}
