package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.metric.LatencyStatistic;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.report.DisruptionAttempt;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Says whether a step's disruptions were all done, and whether the cluster recovered from them. */
record DisruptionOutcome(Measurement measured) {

    /** Returns why the step does not answer the question that its disruptions ask, or empty if it does. */
    Optional<Finding> notDone() {
        List<DisruptionAttempt> attempts = measured.disruptions().attempts();
        Optional<Finding> refused = attempts.stream()
                .filter(each -> each.state() != DisruptionAttempt.State.Done)
                .findFirst()
                .map(
                        each -> new Finding(
                                Reason.DisruptionRefused,
                                "The " + each.describe() + " was not done: "
                                        + requireNonNullElse(
                                                each.refusal(),
                                                each.equals(attempts.get(0))
                                                        ? "the step ended first"
                                                        : "the window ended before the cluster had recovered from the disruption before it. Raise duration")));
        return refused.or(() -> IntStream.range(0, measured.disruptions().planned())
                        .mapToObj(this::missed)
                        .flatMap(Optional::stream)
                        .findFirst())
                .or(() -> measured.disruptions().results().stream()
                        .filter(each ->
                                each.action() != DisruptionAction.Add && Objects.equals(each.partitionsPaused(), 0L))
                        .findFirst()
                        .map(each -> new Finding(
                                Reason.DisruptionMissed,
                                "The " + each.describe() + " hit none that had a partition, so it shows nothing",
                                "Use at least as many partitions as consumers")));
    }

    private Optional<Finding> missed(int disruption) {
        List<DisruptionAttempt> own = measured.disruptions().attempts().stream()
                .filter(each -> each.disruption() == disruption)
                .toList();
        if (own.isEmpty()) {
            return Optional.of(new Finding(Reason.DisruptionRefused, "Worker 0 reported no disruption"));
        }
        return own.stream()
                .filter(each -> each.stoppedNanos() == null)
                .findFirst()
                .map(each -> new Finding(
                        Reason.DisruptionMissed,
                        "The " + each.describe()
                                + " had not stopped the broker when the window closed, so it shows nothing",
                        "Raise duration"))
                .or(() -> hitNothing(own));
    }

    private static Optional<Finding> hitNothing(List<DisruptionAttempt> own) {
        return own.stream().anyMatch(each -> each.replicas() > 0)
                ? Optional.empty()
                : Optional.of(new Finding(
                        Reason.DisruptionMissed,
                        "The " + own.get(0).describe() + " hit none of the run's partitions, so it shows nothing",
                        "Use broker: Busiest, or add partitions"));
    }

    /** Returns a warning about the first disruption that the cluster did not recover from. */
    Optional<Finding> notRecovered() {
        Window window = measured.results().window();
        if (window == null || measured.results().partial()) {
            return Optional.empty();
        }
        return measured.disruptions().results().stream()
                .flatMap(each -> shortfall(each).stream()
                        .map(what -> new Finding(
                                Reason.NotRecovered,
                                "When the window closed, " + Decimals.brief(window.seconds() - each.startSeconds())
                                        + "s after the " + each.describe() + ", " + what,
                                "Raise duration to see how long it takes, or lower the rate")))
                .findFirst();
    }

    /** Returns why a step cannot pass that would do so only because a cluster that stayed down hides what it lost. */
    Optional<Finding> lossUnknown() {
        Delivery delivery = measured.results().delivery();
        return notRecovered()
                .filter(warning -> delivery != null && delivery.unread() > 0)
                .map(warning ->
                        warning.after("Some records were never read, so it is not known whether they are lost. "));
    }

    /** Returns true if the latency met this limit before the first disruption, which shows that the generator could meet it. */
    boolean heldBefore(Threshold rule, double limit) {
        return measured.disruptions().results().stream()
                .findFirst()
                .map(DisruptionResult::before)
                .map(before -> rule.metric().section().equals("endToEndLatency")
                        ? before.endToEndLatency()
                        : before.ackLatency())
                .filter(latency -> {
                    double percentile =
                            LatencyStatistic.valueOf(rule.metric().name()).percentile();
                    return rule.comparison()
                            .holds(
                                    percentile <= 50
                                            ? latency.p50Ms()
                                            : percentile <= 99 ? latency.p99Ms() : latency.maxMs(),
                                    limit);
                })
                .isPresent();
    }

    /** Returns true if the latency before a disruption was not measured, so that there is no level to return to. */
    boolean levelUnknown() {
        return measured.disruptions().results().stream().anyMatch(each -> each.before() == null);
    }

    private static Optional<String> shortfall(DisruptionResult result) {
        List<String> parts = new ArrayList<>();
        if (result.recoverySeconds() == null && result.before() != null) {
            parts.add("latency and lag were not back at their earlier level");
        }
        if (result.broker() != null && result.inSyncSeconds() == null) {
            parts.add("the replicas were not all in sync again");
        }
        return parts.isEmpty() ? Optional.empty() : Optional.of(String.join(", and ", parts));
    }
}
