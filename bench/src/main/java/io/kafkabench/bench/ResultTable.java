package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.output.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Collects the rounds, and shows their medians and ranges. Ratios are computed within each round. */
final class ResultTable {
    private final List<Map<Round.Entry, ProcessSampler.Reading>> rounds = new ArrayList<>();

    void add(Map<Round.Entry, ProcessSampler.Reading> round) {
        rounds.add(round);
        round.forEach((entry, reading) -> System.err.println(entry.task() + ", " + entry.tool() + ": "
                + Decimals.brief(reading.recordsPerCpuSecond() / 1e6) + " million records per CPU-second"));
    }

    /** Builds the table. {@code others} gives each ratio column's title, and the entry that a row is compared with. */
    Table table(List<Map.Entry<String, UnaryOperator<Round.Entry>>> others) {
        List<String> header = new ArrayList<>(List.of("Task", "Tool", "M records/s", "M per CPU-second"));
        others.forEach(other -> header.add(other.getKey()));
        header.add("Peak MiB");
        return new Table(
                header,
                rounds.stream()
                        .flatMap(round -> round.keySet().stream())
                        .distinct()
                        .map(entry -> {
                            List<String> row = new ArrayList<>(List.of(
                                    entry.task(),
                                    entry.tool().name(),
                                    spread(readings(entry).mapToDouble(it -> it.recordsPerSecond() / 1e6)),
                                    spread(readings(entry).mapToDouble(it -> it.recordsPerCpuSecond() / 1e6))));
                            others.forEach(other ->
                                    row.add(ratio(entry, other.getValue().apply(entry))));
                            row.add(spread(readings(entry).mapToDouble(it -> it.peakBytes() / ByteSizes.MIB)));
                            return row;
                        })
                        .toList());
    }

    private Stream<ProcessSampler.Reading> readings(Round.Entry entry) {
        return rounds.stream().flatMap(round -> Stream.ofNullable(round.get(entry)));
    }

    private String ratio(Round.Entry entry, Round.Entry other) {
        return spread(rounds.stream()
                .filter(round -> !entry.equals(other) && round.containsKey(entry) && round.containsKey(other))
                .mapToDouble(round -> requireNonNull(round.get(entry)).recordsPerCpuSecond()
                        / requireNonNull(round.get(other)).recordsPerCpuSecond()));
    }

    private static String spread(DoubleStream metrics) {
        double[] sorted = metrics.sorted().toArray();
        return sorted.length == 0
                ? "-"
                : Decimals.brief((sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2) + " ("
                        + Decimals.brief(sorted[0]) + " to " + Decimals.brief(sorted[sorted.length - 1]) + ")";
    }
}
