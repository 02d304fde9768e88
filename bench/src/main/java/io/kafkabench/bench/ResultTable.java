package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.output.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Collects the rounds, and shows their medians and ranges. Ratios are computed within each round. */
final class ResultTable {
    private final Map<Load, List<Map<Tool, ProcessSampler.Reading>>> rounds = new LinkedHashMap<>();

    void add(Load load, Map<Tool, ProcessSampler.Reading> round) {
        rounds.computeIfAbsent(load, unused -> new ArrayList<>()).add(round);
        System.err.println(load.title() + ", in millions of records per CPU-second: "
                + round.entrySet().stream()
                        .map(each -> each.getKey() + " "
                                + Decimals.brief(each.getValue().recordsPerCpuSecond() / 1e6))
                        .collect(joining(", ")));
    }

    Table table() {
        List<List<String>> rows = new ArrayList<>();
        rounds.forEach((load, all) -> {
            for (Tool tool : all.get(0).keySet()) {
                List<ProcessSampler.Reading> own = all.stream()
                        .map(round -> requireNonNull(round.get(tool)))
                        .toList();
                rows.add(List.of(
                        load.title(),
                        tool.name(),
                        spread(own.stream().mapToDouble(each -> each.recordsPerSecond() / 1e6)),
                        spread(own.stream().mapToDouble(each -> each.recordsPerCpuSecond() / 1e6)),
                        // Kafka's tool picks its values at random, so they cost more to fetch and to compress.
                        load.codec().equals("none") ? ratio(all, tool, Tool.Kafka) : "-",
                        ratio(all, tool, Tool.Franz),
                        spread(own.stream().mapToDouble(each -> 100 * each.compilerShare())),
                        spread(own.stream().mapToDouble(each -> each.peakBytes() / ByteSizes.MIB))));
            }
        });
        return new Table(
                List.of(
                        "Load",
                        "Tool",
                        "M records/s",
                        "M per CPU-second",
                        "To Kafka's",
                        "To franz-go",
                        "JIT %",
                        "Peak MiB"),
                rows);
    }

    private static String ratio(List<Map<Tool, ProcessSampler.Reading>> all, Tool tool, Tool other) {
        return spread(all.stream()
                .filter(round -> tool != other && round.containsKey(other))
                .mapToDouble(round -> requireNonNull(round.get(tool)).recordsPerCpuSecond()
                        / requireNonNull(round.get(other)).recordsPerCpuSecond()));
    }

    static String spread(DoubleStream metrics) {
        double[] sorted = metrics.sorted().toArray();
        return sorted.length == 0
                ? "-"
                : sorted.length == 1
                        ? Decimals.brief(sorted[0])
                        : Decimals.brief((sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2) + " ("
                                + Decimals.brief(sorted[0]) + " to " + Decimals.brief(sorted[sorted.length - 1]) + ")";
    }
}
