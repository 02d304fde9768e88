package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.spec.KafkaSpec;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.plan.ConsumerDisruption;
import io.kafkabench.protocol.plan.DisruptionPlan;
import io.kafkabench.protocol.plan.StepPlan;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleToIntFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows the disruptions that a plan has, and those that a run did. */
final class DisruptionTables {
    private static final int TIMELINE_COLUMNS = 60;

    private DisruptionTables() {}

    static Table planned(List<Step> steps) {
        return new Table(
                List.of("Disruption", "At", "Of", "What will be done, in every step"),
                steps.stream()
                        .flatMap(step -> Stream.concat(
                                planned(step.candidate().spec().kafka(), step.plan()),
                                step.plan().consumerDisruptions().stream().map(DisruptionTables::planned)))
                        .distinct()
                        .toList());
    }

    private static Stream<List<String>> planned(KafkaSpec kafka, StepPlan step) {
        String pods = kafka.brokerPods() != null
                ? "pods with "
                        + new TreeMap<>(kafka.brokerPods().selector())
                                .entrySet().stream().map(Object::toString).collect(joining(","))
                        + " in " + requireNonNullElse(kafka.brokerPods().namespace(), "the benchmark's namespace")
                : kafka.strimzi() != null
                        ? "pods of the Strimzi cluster " + kafka.strimzi().cluster()
                        : null;
        return step.disruptions().stream()
                .map(plan -> List.of(
                        plan.action().name(),
                        Durations.format(plan.at()),
                        plan.action() == DisruptionAction.RollingRestart
                                ? "each broker in turn"
                                : plan.broker() == null ? "the busiest broker" : "broker " + plan.broker(),
                        pods == null
                                ? onProcess(plan)
                                : (plan.action() == DisruptionAction.Kill
                                                ? "delete its pod with no grace"
                                                : "evict its pod")
                                        + ", among the " + pods));
    }

    private static List<String> planned(ConsumerDisruption plan) {
        return List.of(
                plan.action().name(),
                Durations.format(plan.at()),
                plan.consumers() + " of each group's consumers"
                        + (plan.action() == DisruptionAction.RollingRestart ? " at a time" : ""),
                switch (plan.action()) {
                    case Restart, RollingRestart -> "close cleanly, and start again " + later(plan.duration());
                    case Kill -> "drop with no commit, and start again " + later(plan.duration());
                    case Freeze -> "stop polling, and go on " + later(plan.duration());
                    case Add -> "start beside the others";
                });
    }

    private static String later(Duration duration) {
        return duration.isZero() ? "at once" : "after " + Durations.format(duration);
    }

    private static String onProcess(DisruptionPlan plan) {
        String later = later(plan.duration());
        return switch (plan.action()) {
            case Restart, RollingRestart -> "send it SIGTERM, and start it again " + later;
            case Kill -> "send it SIGKILL, and start it again " + later;
            case Freeze -> "send it SIGSTOP, and SIGCONT " + later;
            case Add -> throw new IllegalArgumentException("only consumers can be added");
        };
    }

    static List<Table> of(RunResult run) {
        List<DisruptionResult> all = run.steps().size() == 1
                ? requireNonNullElse(run.steps().get(0).disruptions(), List.of())
                : requireNonNullElse(run.status().disruptions(), List.of());
        return List.of(
                new Table(
                        List.of(
                                "Disruption",
                                "At",
                                "Led",
                                "Unavailable",
                                "Recovery",
                                "In sync",
                                "Lost",
                                "Duplicated",
                                "Out of order"),
                        all.stream()
                                .filter(each -> each.broker() != null)
                                .map(each -> List.of(
                                        each.describe(),
                                        seconds(each.startSeconds()),
                                        String.valueOf(each.partitionsLed()),
                                        Cells.of(each.unavailableSeconds(), DisruptionTables::seconds),
                                        each.before() == null ? Cells.number(null) : reached(each.recoverySeconds()),
                                        reached(each.inSyncSeconds()),
                                        Cells.count(each.lost()),
                                        Cells.count(each.duplicated()),
                                        Cells.count(each.outOfOrder())))
                                .toList()),
                new Table(
                        List.of(
                                "Disruption",
                                "At",
                                "Paused",
                                "Partitions",
                                "Rebalances",
                                "Peak lag",
                                "Recovery",
                                "Lost",
                                "Duplicated"),
                        all.stream()
                                .filter(each -> each.broker() == null)
                                .map(each -> List.of(
                                        each.describe(),
                                        seconds(each.startSeconds()),
                                        reached(each.pausedSeconds()),
                                        Cells.count(each.partitionsPaused()),
                                        Cells.count(each.rebalances()),
                                        Cells.count(each.peakLagRecords()),
                                        each.before() == null ? Cells.number(null) : reached(each.recoverySeconds()),
                                        Cells.count(each.lost()),
                                        Cells.count(each.duplicated())))
                                .toList()),
                new Table(
                        List.of(
                                "Latency around",
                                "Ack p99 before",
                                "Ack during",
                                "Ack after",
                                "E2E p99 before",
                                "E2E during",
                                "E2E after"),
                        all.stream()
                                .map(each -> Stream.of(
                                                Stream.of(each.describe()),
                                                p99s(each, DisruptionResult.Period::ackLatency),
                                                p99s(each, DisruptionResult.Period::endToEndLatency))
                                        .flatMap(cells -> cells)
                                        .toList())
                                .toList()));
    }

    /** Draws the window as one line, with a letter at each disruption and a # for as long as the load had not recovered. */
    static Optional<String> timeline(RunResult run) {
        StepResult step = run.steps().size() == 1 ? run.steps().get(0) : null;
        if (step == null || step.disruptions() == null || step.results().window() == null) {
            return Optional.empty();
        }
        double seconds = step.results().window().seconds();
        DoubleToIntFunction column =
                time -> (int) Math.max(0, Math.min(TIMELINE_COLUMNS - 1, time / seconds * TIMELINE_COLUMNS));
        char[] line = "-".repeat(TIMELINE_COLUMNS).toCharArray();
        for (DisruptionResult each : step.disruptions()) {
            int start = column.applyAsInt(each.startSeconds());
            Arrays.fill(
                    line,
                    start,
                    column.applyAsInt(each.startSeconds() + requireNonNullElse(each.recoverySeconds(), seconds)) + 1,
                    '#');
            line[start] = each.action().name().charAt(0);
        }
        return Optional.of("Timeline  0s " + new String(line) + " " + seconds(seconds)
                + "\n             A letter marks a disruption, and # the time until the load had recovered.\n");
    }

    static String seconds(double seconds) {
        return Decimals.brief(seconds) + "s";
    }

    private static String reached(@Nullable Double seconds) {
        return seconds == null ? "not reached" : seconds(seconds);
    }

    private static Stream<String> p99s(
            DisruptionResult result, Function<DisruptionResult.Period, DisruptionResult.@Nullable Latencies> latency) {
        return Stream.of(result.before(), result.during(), result.after())
                .map(period ->
                        Cells.of(period == null ? null : latency.apply(period), found -> Cells.millis(found.p99Ms())));
    }
}
