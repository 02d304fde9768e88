package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.core.spec.SpecIdentity;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds a benchmark's kept runs, oldest first, with what changed before each. */
public record RunHistory(String name, List<Run> runs) {
    private static final List<Column> COLUMNS = List.of(
            new Column("Capacity/s", "capacity.recordsPerSecond", Cells::number),
            new Column("Produce/s", "produce.recordsPerSecond", Cells::number),
            new Column("Consume/s", "consume.recordsPerSecond", Cells::number),
            new Column("Ack p50", "ackLatency.p50Ms", Cells::millis),
            new Column("Ack p99", "ackLatency.p99Ms", Cells::millis),
            new Column("E2E p50", "endToEndLatency.p50Ms", Cells::millis),
            new Column("E2E p99", "endToEndLatency.p99Ms", Cells::millis));

    /** {@code change} describes how its spec differs from that of the kept run before it, and is empty if it does not. */
    public record Run(HistoryEntry entry, String change) {
        public String cause() {
            return entry.cause() == null ? "" : entry.cause().name();
        }

        public List<String> differences() {
            return requireNonNullElse(entry.differences(), List.of());
        }

        public @Nullable Double metric(String path) {
            if (path.startsWith("capacity")) {
                return entry.capacityRecordsPerSecond();
            }
            JsonNode value = entry.results() == null
                    ? NullNode.getInstance()
                    : Documents.JSON.valueToTree(entry.results()).at("/" + path.replace('.', '/'));
            return value.isNumber() ? value.asDouble() : null;
        }
    }

    private record Column(String title, String path, Function<@Nullable Double, String> cell) {}

    /** {@code specs} returns the spec that a run's stored result holds. Without it, only a change of workload can be seen. */
    public static RunHistory of(String name, BenchmarkStatus status, Function<HistoryEntry, Optional<JsonNode>> specs) {
        List<Run> runs = new ArrayList<>();
        Optional<JsonNode> before = Optional.empty();
        for (HistoryEntry entry : Stream.ofNullable(status.history())
                .flatMap(List::stream)
                .sorted(Comparator.comparingInt(HistoryEntry::number))
                .toList()) {
            Optional<JsonNode> spec = specs.apply(entry);
            HistoryEntry last =
                    runs.isEmpty() ? entry : runs.get(runs.size() - 1).entry();
            runs.add(new Run(
                    entry,
                    before.isPresent() && spec.isPresent()
                            ? SpecIdentity.changes(before.get(), spec.get()).stream()
                                    .map(Object::toString)
                                    .collect(joining("; "))
                            : !last.workload().equals(entry.workload())
                                    ? "the workload changed"
                                    : !Objects.equals(last.baselineReset(), entry.baselineReset())
                                            ? "baseline.reset changed"
                                            : ""));
            before = spec;
        }
        if (runs.isEmpty()) {
            throw new CannotRunException(
                    name + " has no finished run yet. Wait for one with 'kafkabench watch " + name + "'");
        }
        return new RunHistory(name, runs);
    }

    public Table table() {
        return new Table(
                        row(
                                Stream.of("Run", "Finished", "Outcome"),
                                COLUMNS.stream().map(Column::title),
                                Stream.of("Baseline", "Spec change", "Cause", "Cluster change")),
                        runs.stream()
                                .map(run -> row(
                                        identity(run.entry()),
                                        COLUMNS.stream()
                                                .map(column -> column.cell().apply(run.metric(column.path()))),
                                        Stream.of(
                                                run.entry().baseline() ? "baseline" : "",
                                                run.change(),
                                                run.cause(),
                                                clusterChange(run))))
                                .toList())
                .withoutEmptyColumns();
    }

    /** Returns a text such as "E2E p99 rose 46% with num.io.threads: 8 -> 4". */
    private String clusterChange(Run run) {
        int index = runs.indexOf(run);
        String what = String.join("; ", run.differences());
        return what.isEmpty() || index == 0
                ? what
                : Stream.of(
                                "capacity.recordsPerSecond",
                                "endToEndLatency.p99Ms",
                                "ackLatency.p99Ms",
                                "consume.recordsPerSecond")
                        .flatMap(path ->
                                COLUMNS.stream().filter(column -> column.path().equals(path)))
                        .flatMap(column -> {
                            Double after = run.metric(column.path());
                            return runs.subList(0, index).stream()
                                    .flatMap(each -> Stream.ofNullable(each.metric(column.path())))
                                    .reduce((earlier, later) -> later)
                                    .filter(before -> before > 0)
                                    .flatMap(before -> Optional.ofNullable(after)
                                            .map(value -> column.title() + (value < before ? " fell " : " rose ")
                                                    + Decimals.count(Math.round(100 * Math.abs(value / before - 1)))
                                                    + "% with " + what))
                                    .stream();
                        })
                        .findFirst()
                        .orElse(what);
    }

    public String csv() {
        return CsvFormat.line(
                        Stream.of("run", "finished", "phase", "reason", "baseline", "specChange"),
                        Stream.concat(COLUMNS.stream().map(Column::path), Stream.of("cause", "clusterChange")))
                + runs.stream()
                        .map(run -> CsvFormat.line(
                                Stream.concat(
                                        identity(run.entry()),
                                        Stream.of(
                                                run.entry().reason(),
                                                Boolean.toString(run.entry().baseline()),
                                                run.change())),
                                Stream.concat(
                                        COLUMNS.stream().map(column -> CsvFormat.number(run.metric(column.path()))),
                                        Stream.of(run.cause(), String.join("; ", run.differences()))
                                                .map(CsvFormat::text))))
                        .collect(joining());
    }

    private static Stream<String> identity(HistoryEntry entry) {
        return Stream.of(
                Integer.toString(entry.number()),
                entry.completionTime().truncatedTo(ChronoUnit.SECONDS).toString(),
                entry.phase().name());
    }

    private static List<String> row(Stream<String> first, Stream<String> metrics, Stream<String> last) {
        return Stream.concat(Stream.concat(first, metrics), last).toList();
    }
}
