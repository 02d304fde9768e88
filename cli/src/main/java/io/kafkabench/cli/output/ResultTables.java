package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Latency;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.statistics.Changes;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the tables of a result, in the order in which they are shown. Tables with no rows are left out. */
public final class ResultTables {
    private static final int MAX_GROUPS = 16;
    private static final int MAX_STEPS_BESIDE_CANDIDATES = 24;

    private ResultTables() {}

    public static String verdictLine(RunResult run) {
        return run.name() + ": " + run.status().phase() + ". " + run.status().message();
    }

    /** Returns the bottleneck in words, unless the load was carried. */
    public static Optional<String> bottleneckLine(RunResult run) {
        return Optional.ofNullable(run.status().bottleneck())
                .filter(found -> found.kind() != BottleneckKind.None)
                .map(found -> "Bottleneck: " + found.kind() + ". " + found.message());
    }

    public static List<Table> all(RunResult run) {
        Results results = run.status().results();
        Candidates candidates = new Candidates(run);
        List<Table> tables = new ArrayList<>(List.of(candidates.table()));
        Bill.of(run).map(Bill::table).ifPresent(tables::add);
        if (!candidates.areCompared() || run.stepCount() <= MAX_STEPS_BESIDE_CANDIDATES) {
            tables.add(HeadlineTables.steps(run));
        }
        if (results != null) {
            tables.addAll(List.of(throughput(results), latency(results)));
        }
        tables.addAll(List.of(WorkloadTables.of(run), spread(run)));
        if (run.steps().size() == 1) {
            tables.addAll(List.of(phases(run.steps().get(0)), groups(run.steps().get(0))));
        }
        tables.addAll(DisruptionTables.of(run));
        BrokerTables.of(run).forEach(tables::add);
        tables.add(thresholds(run));
        tables.add(new Table(
                List.of("Cluster difference"),
                Stream.ofNullable(run.status().differences())
                        .flatMap(List::stream)
                        .map(List::of)
                        .toList()));
        return tables.stream()
                .filter(table -> !table.rows().isEmpty())
                .map(Table::withoutEmptyColumns)
                .toList();
    }

    /** Returns the metrics that belong in no table, each as a label and a line of text. */
    public static Map<String, String> summaryLines(Results results) {
        Map<String, String> facts = new LinkedHashMap<>();
        Optional.ofNullable(results.window())
                .ifPresent(window -> facts.put(
                        "Window",
                        Decimals.brief(window.seconds()) + "s from "
                                + window.startTime().truncatedTo(ChronoUnit.SECONDS)
                                + (results.partial() ? " (partial result)" : "")));
        Optional.ofNullable(results.produce())
                .ifPresent(produce -> facts.put(
                        "Sends",
                        Cells.count(produce.failed()) + " failed, " + Cells.count(produce.unsent()) + " unsent"
                                + (produce.longestStallMs() == null
                                        ? ""
                                        : ", longest stall " + Cells.millis(produce.longestStallMs()))
                                + (produce.compressionRatio() == null || produce.compressionRatio() == 1
                                        ? ""
                                        : ", compressed " + Cells.number(produce.compressionRatio()) + " to 1")));
        Optional.ofNullable(MetricCatalog.get("produce.recordsPerBatch").valueIn(results, null))
                .ifPresent(records -> facts.put(
                        "Batches",
                        Cells.number(records) + " records each, in "
                                + Cells.number(MetricCatalog.get("produce.requestsPerSecond")
                                        .valueIn(results, null)) + " requests/s"));
        Optional.ofNullable(results.delivery())
                .ifPresent(delivery -> facts.put(
                        "Delivery",
                        (delivery.lost() == null ? "" : Cells.count(delivery.lost()) + " lost, ")
                                + Cells.count(delivery.duplicated()) + " duplicated, "
                                + (delivery.outOfOrder() == null
                                        ? ""
                                        : Cells.count(delivery.outOfOrder()) + " out of order, ")
                                + Optional.ofNullable(MetricCatalog.get("delivery.redelivered")
                                                .valueIn(results, null))
                                        .map(records -> Decimals.exact(records) + " redelivered, ")
                                        .orElse("")
                                + Cells.count(delivery.unread()) + " unread"));
        Optional.ofNullable(results.lag())
                .ifPresent(lag -> facts.put(
                        "Lag",
                        Cells.count(lag.peakRecords()) + " records at peak, " + Cells.count(lag.finalRecords())
                                + " at the end"
                                + (lag.drainSeconds() == null
                                        ? ""
                                        : "; drained in " + Cells.number(lag.drainSeconds()) + "s")
                                + (lag.drainRecordsPerSecond() == null
                                        ? ""
                                        : ", falling by " + Cells.number(lag.drainRecordsPerSecond()) + "/s")));
        Optional.ofNullable(results.backpressure())
                .ifPresent(held -> facts.put(
                        "Backpressure",
                        held.pauses() + " pauses, " + Decimals.brief(held.pausedSeconds()) + "s in all"));
        Optional.ofNullable(results.crossZone())
                .ifPresent(traffic -> facts.put(
                        "Between zones",
                        Cells.bytesPerSecond(traffic.produceBytesPerSecond()) + " produced, "
                                + Cells.bytesPerSecond(traffic.replicationBytesPerSecond()) + " replicated, "
                                + Cells.bytesPerSecond(traffic.consumeBytesPerSecond()) + " consumed"));
        Optional.ofNullable(results.cost())
                .filter(cost -> cost.recordsPerSecondPerHourlyCost() != null)
                .ifPresent(cost -> facts.put(
                        "Cost",
                        Cells.number(cost.recordsPerSecondPerHourlyCost()) + " records/s for each "
                                + requireNonNullElse(cost.currency(), "unit") + " per hour"
                                + (cost.perGiB() == null
                                        ? ""
                                        : "; " + Cells.number(cost.perGiB()) + " per GiB written")));
        Optional.ofNullable(results.clock())
                .filter(clock -> clock.errorMs() > 0)
                .ifPresent(clock -> facts.put("Clocks", "agree within " + Cells.millis(clock.errorMs())));
        return facts;
    }

    private static Table throughput(Results results) {
        List<List<String>> rows = new ArrayList<>();
        Optional.ofNullable(results.produce())
                .ifPresent(produce -> rows.add(List.of(
                        "produce",
                        Cells.count(produce.records()),
                        Cells.number(produce.recordsPerSecond()),
                        Cells.number(produce.targetRecordsPerSecond()),
                        Cells.bytesPerSecond(produce.bytesPerSecond()),
                        Cells.bytesPerSecond(produce.wireBytesPerSecond()))));
        Optional.ofNullable(results.consume())
                .ifPresent(consume -> rows.add(List.of(
                        "consume",
                        Cells.count(consume.records()),
                        Cells.number(consume.recordsPerSecond()),
                        "",
                        Cells.bytesPerSecond(consume.bytesPerSecond()),
                        "")));
        return new Table(List.of("Throughput", "Records", "Records/s", "Target", "Bytes", "On the wire"), rows);
    }

    private static Table latency(Results results) {
        List<List<String>> rows = new ArrayList<>();
        BiConsumer<String, @Nullable Latency> add = (name, latency) -> Optional.ofNullable(latency)
                .ifPresent(it -> rows.add(Stream.concat(
                                Stream.of(name),
                                Stream.of(it.meanMs(), it.p50Ms(), it.p95Ms(), it.p99Ms(), it.p999Ms(), it.maxMs())
                                        .map(Cells::millis))
                        .toList()));
        add.accept("ack", results.ackLatency());
        add.accept("ack from send", results.ackLatencyFromSend());
        add.accept("end to end", results.endToEndLatency());
        add.accept("commit", results.commitLatency());
        add.accept("send delay", results.sendDelay());
        return new Table(List.of("Latency", "Mean", "p50", "p95", "p99", "p99.9", "Max"), rows);
    }

    private static Table thresholds(RunResult run) {
        return new Table(
                List.of("Threshold", "Candidate", "Measured", "Reference", "Change", "Limit", "Outcome"),
                Stream.ofNullable(run.status().thresholds())
                        .flatMap(List::stream)
                        .map(rule -> List.of(
                                rule.rule(),
                                requireNonNullElse(rule.variant(), ""),
                                Cells.of(rule.measured(), Decimals::exact),
                                Cells.of(rule.reference(), Decimals::exact),
                                Changes.of(rule).map(Changes::describe).orElse(""),
                                Cells.of(rule.limit(), Decimals::exact),
                                rule.outcome().name()))
                        .toList());
    }

    private static Table spread(RunResult run) {
        return new Table(
                List.of("Between repeats", "Mean", "Std dev", "Min", "Max"),
                Stream.ofNullable(run.status().spread())
                        .flatMap(List::stream)
                        .map(spread -> List.of(
                                spread.metric(),
                                Cells.number(spread.mean()),
                                Cells.number(spread.stdDev()),
                                Cells.number(spread.min()),
                                Cells.number(spread.max())))
                        .toList());
    }

    private static Table phases(StepResult step) {
        return new Table(
                List.of("Phase", "Seconds", "Produce/s", "Consume/s", "Ack p99", "E2E p99", "Peak lag"),
                Stream.concat(
                                step.phases().stream().map(phase -> Map.entry(phase.name(), phase)),
                                Stream.ofNullable(step.workloads())
                                        .flatMap(List::stream)
                                        .flatMap(each -> each.phases().stream()
                                                .map(phase -> Map.entry(phase.name() + ", " + each.name(), phase))))
                        .map(named -> phaseRow(named.getKey(), named.getValue()))
                        .toList());
    }

    private static List<String> phaseRow(String name, StepResult.PhaseResult phase) {
        return List.of(
                name,
                Cells.number(phase.seconds()),
                Cells.of(phase.produce(), flow -> Cells.number(flow.recordsPerSecond())),
                Cells.of(phase.consume(), flow -> Cells.number(flow.recordsPerSecond())),
                Cells.of(phase.ackLatency(), it -> Cells.millis(it.p99Ms())),
                Cells.of(phase.endToEndLatency(), it -> Cells.millis(it.p99Ms())),
                Cells.count(phase.peakLagRecords()));
    }

    private static Table groups(StepResult step) {
        return new Table(
                List.of("Group", "Records", "Records/s", "Lost", "Duplicated", "Unread"),
                step.groups().size()
                                        <= (step.workloads() == null
                                                ? 1
                                                : step.workloads().size())
                                || step.groups().size() > MAX_GROUPS
                        ? List.of()
                        : step.groups().stream()
                                .map(group -> List.of(
                                        group.name(),
                                        Cells.count(group.consume().records()),
                                        Cells.number(group.consume().recordsPerSecond()),
                                        Cells.of(group.delivery(), it -> Cells.count(it.lost())),
                                        Cells.of(group.delivery(), it -> Cells.count(it.duplicated())),
                                        Cells.of(group.delivery(), it -> Cells.count(it.unread()))))
                                .toList());
    }
}
