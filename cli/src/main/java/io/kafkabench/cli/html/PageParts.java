package io.kafkabench.cli.html;

import io.kafkabench.cli.output.Table;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Converts tables and labelled texts to the maps that the Mustache templates read. */
final class PageParts {
    private PageParts() {}

    static List<Map<String, Object>> tables(Stream<Table> tables) {
        return tables.map(table -> {
                    Function<List<String>, List<Map<String, String>>> cells = row -> IntStream.range(0, row.size())
                            .mapToObj(column -> Map.of(
                                    "text",
                                    row.get(column),
                                    "class",
                                    table.numeric(column)
                                            ? "number"
                                            : table.header().get(column).equals("Outcome")
                                                    ? "outcome " + row.get(column)
                                                    : ""))
                            .toList();
                    return Map.<String, Object>of(
                            "sortable",
                            Set.of("Step", "Combination").contains(table.title()),
                            "header",
                            cells.apply(table.header()),
                            "rows",
                            table.rows().stream()
                                    .map(row -> Map.of("cells", cells.apply(row)))
                                    .toList());
                })
                .toList();
    }

    static List<Map<String, String>> pairs(Map<String, String> map) {
        return map.entrySet().stream()
                .map(entry -> pair(entry.getKey(), entry.getValue()))
                .toList();
    }

    static Map<String, String> pair(String label, String text) {
        return Map.of("label", label, "text", text);
    }
}
