package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.StepStatus;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the table that gives one row of headline metrics to each step. */
final class HeadlineTables {
    private HeadlineTables() {}

    /** Builds the table of steps. It prefers the steps' own results, because a full status leaves steps out. */
    static Table steps(RunResult run) {
        Stream<StepStatus> steps = run.steps().size() > 1
                ? run.steps().stream()
                        .map(step -> new StepStatus(
                                step.name(),
                                step.parameters(),
                                step.verdict().phase(),
                                null,
                                Headline.of(step.results()),
                                step.warnings().stream().map(Notice::reason).toList()))
                : Stream.ofNullable(run.status().steps()).flatMap(List::stream);
        Iterator<@Nullable BottleneckKind> kinds = run.steps().stream()
                .<@Nullable BottleneckKind>map(step ->
                        step.bottleneck() == null ? null : step.bottleneck().kind())
                .iterator();
        return headlines(steps.map(step -> headlineRow(
                        step.name(),
                        step.phase(),
                        step.results(),
                        kinds.hasNext() ? kinds.next() : null,
                        requireNonNullElse(step.warnings(), List.of())))
                .toList());
    }

    private static Table headlines(List<List<String>> rows) {
        return new Table(
                List.of(
                        "Step",
                        "Outcome",
                        "Produce/s",
                        "Bytes",
                        "Consume/s",
                        "Ack p50",
                        "Ack p99",
                        "E2E p99",
                        "Per cost",
                        "Cost/GiB",
                        "Unavailable",
                        "Recovery",
                        "Bottleneck",
                        "Warnings"),
                rows);
    }

    private static List<String> headlineRow(
            String name, Phase phase, Headline it, @Nullable BottleneckKind bottleneck, List<String> warnings) {

        return List.of(
                name,
                phase.name(),
                Cells.of(it.produce(), flow -> Cells.number(flow.recordsPerSecond())),
                Cells.of(it.produce(), flow -> Cells.bytesPerSecond(flow.bytesPerSecond())),
                Cells.of(it.consume(), flow -> Cells.number(flow.recordsPerSecond())),
                Cells.of(it.ackLatency(), tail -> Cells.millis(tail.p50Ms())),
                Cells.of(it.ackLatency(), tail -> Cells.millis(tail.p99Ms())),
                Cells.of(it.endToEndLatency(), tail -> Cells.millis(tail.p99Ms())),
                Cells.of(it.cost(), cost -> Cells.number(cost.recordsPerSecondPerHourlyCost())),
                Cells.of(it.cost(), cost -> Cells.number(cost.perGiB())),
                Cells.of(it.disruption(), worst -> Cells.of(worst.unavailableSeconds(), DisruptionTables::seconds)),
                Cells.of(it.disruption(), worst -> Cells.of(worst.recoverySeconds(), DisruptionTables::seconds)),
                bottleneck == null || bottleneck == BottleneckKind.None ? "" : bottleneck.name(),
                String.join(", ", warnings));
    }
}
