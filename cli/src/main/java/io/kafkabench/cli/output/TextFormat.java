package io.kafkabench.cli.output;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Notice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Renders a result as plain text for a terminal. */
public final class TextFormat {
    private TextFormat() {}

    public static String render(RunResult run) {
        List<String> blocks =
                new ArrayList<>(ResultTables.all(run).stream().map(Table::text).toList());
        Candidates candidates = new Candidates(run);
        if (candidates.areCompared()) {
            candidates.chart().ifPresent(chart -> blocks.add(1, chart.text()));
            blocks.add(0, Terminal.sanitize(String.valueOf(run.status().message())) + "\n");
            candidates.properties().ifPresent(blocks::add);
        }
        Results results = run.status().results();
        DisruptionTables.timeline(run).ifPresent(blocks::add);
        if (results != null) {
            blocks.add(labelled(ResultTables.summaryLines(results)));
        }
        blocks.add(Stream.ofNullable(run.status().warnings())
                .flatMap(List::stream)
                .map(TextFormat::warning)
                .collect(joining()));
        ResultTables.bottleneckLine(run).ifPresent(line -> blocks.add(Terminal.sanitize(line) + "\n"));
        blocks.add(Terminal.sanitize(ResultTables.verdictLine(run)) + "\n");
        return blocks.stream().filter(block -> !block.isEmpty()).collect(joining("\n"));
    }

    public static String labelled(Map<String, String> facts) {
        int width = facts.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
        return facts.entrySet().stream()
                .map(fact -> Terminal.sanitize(
                                fact.getKey() + " ".repeat(width - fact.getKey().length()) + fact.getValue())
                        + "\n")
                .collect(joining());
    }

    static String warning(Notice warning) {
        return Terminal.sanitize("Warning (" + warning.reason() + "): " + warning.message()) + "\n";
    }
}
