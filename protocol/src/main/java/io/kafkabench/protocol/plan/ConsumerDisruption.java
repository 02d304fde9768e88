package io.kafkabench.protocol.plan;

import io.kafkabench.api.spec.DisruptionAction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Describes one disruption of consumers. Each worker carries out its own part, by the step's clock.
 *
 * @param at the time after the window opens
 * @param consumers how many of each group it is done to at a time
 * @param duration how long each of them stays down or frozen
 * @param workloads the indexes of those whose consumers it is done to
 */
public record ConsumerDisruption(
        Duration at, DisruptionAction action, int consumers, Duration duration, List<Integer> workloads) {
    /** In a rolling restart, each consumer has this long to get its partitions before the next one stops. */
    private static final Duration SETTLE = Duration.ofSeconds(5);

    /** Holds the time for which one consumer is away, in nanoseconds after the window opens. One that is added is away until then. */
    public record Absence(DisruptionAction action, long from, long to) {}

    public boolean hits(Workload workload) {
        return workloads.contains(workload.index());
    }

    /** Returns when its last consumer starts again. */
    public Duration end(List<Workload> all) {
        int members = all.stream()
                .filter(this::hits)
                .mapToInt(each -> each.consumers().perGroup())
                .max()
                .orElse(1);
        return start(members - 1).plus(duration);
    }

    private Duration start(int member) {
        return action == DisruptionAction.RollingRestart
                ? at.plus(duration.plus(SETTLE).multipliedBy(member / consumers))
                : at;
    }

    /** Returns a consumer's absences in order. Added consumers are not disrupted again. */
    public static List<Absence> absences(List<ConsumerDisruption> all, Workload workload, int member) {
        List<Absence> absences = new ArrayList<>();
        int original = workload.consumers().perGroup();
        int members = original;
        for (ConsumerDisruption each :
                all.stream().filter(one -> one.hits(workload)).toList()) {
            if (each.action == DisruptionAction.Add) {
                if (member >= members && member < members + each.consumers) {
                    absences.add(new Absence(each.action, Long.MIN_VALUE, each.at.toNanos()));
                }
                members += each.consumers;
            } else if (member < (each.action == DisruptionAction.RollingRestart ? original : each.consumers)) {
                absences.add(new Absence(
                        each.action,
                        each.start(member).toNanos(),
                        each.start(member).plus(each.duration).toNanos()));
            }
        }
        return absences;
    }
}
