package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.DisruptionResultBuilder;
import io.kafkabench.protocol.report.DisruptionAttempt;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds what became of a step's disruptions.
 *
 * @param planned how many disruptions of brokers the plan has
 * @param results one for each attempt that was done, and for each disruption of consumers
 * @param carriedBefore true if the producers reached their rate until the first one
 */
public record MeasuredDisruptions(
        int planned, List<DisruptionAttempt> attempts, List<DisruptionResult> results, boolean carriedBefore) {
    public boolean happened() {
        return !results.isEmpty();
    }

    public boolean hitABroker() {
        return results.stream().anyMatch(each -> each.broker() != null);
    }

    /** Returns what several workloads saw of the same disruptions: the worst times, and the sums of the records. */
    static MeasuredDisruptions worstOf(List<MeasuredDisruptions> workloads) {
        MeasuredDisruptions first = workloads.get(0);
        return new MeasuredDisruptions(
                first.planned,
                first.attempts,
                IntStream.range(
                                0,
                                workloads.stream()
                                        .mapToInt(each -> each.results.size())
                                        .min()
                                        .orElseThrow())
                        .mapToObj(index -> worst(workloads.stream()
                                .map(each -> each.results.get(index))
                                .toList()))
                        .toList(),
                workloads.stream().allMatch(MeasuredDisruptions::carriedBefore));
    }

    private static @Nullable Long most(List<DisruptionResult> seen, Function<DisruptionResult, @Nullable Long> count) {
        return seen.stream()
                .flatMap(each -> Stream.ofNullable(count.apply(each)))
                .max(Long::compare)
                .orElse(null);
    }

    /** The latencies are those of the workload that took the longest to recover, or never did. */
    private static DisruptionResult worst(List<DisruptionResult> seen) {
        Function<Function<DisruptionResult, @Nullable Long>, Optional<Long>> sum = count -> seen.stream()
                .flatMap(each -> Stream.ofNullable(count.apply(each)))
                .reduce(Long::sum);
        return DisruptionResultBuilder.builder(Collections.max(
                        seen,
                        Comparator.comparingDouble(each -> each.before() == null
                                ? -1
                                : requireNonNullElse(each.recoverySeconds(), Double.POSITIVE_INFINITY))))
                .unavailableSeconds(seen.stream()
                        .flatMap(each -> Stream.ofNullable(each.unavailableSeconds()))
                        .max(Double::compare)
                        .orElse(null))
                .pausedSeconds(
                        seen.stream().anyMatch(each -> each.pausedSeconds() == null)
                                ? null
                                : seen.stream()
                                        .map(each -> requireNonNull(each.pausedSeconds()))
                                        .max(Double::compare)
                                        .orElseThrow())
                .partitionsPaused(sum.apply(DisruptionResult::partitionsPaused).orElse(null))
                .rebalances(most(seen, DisruptionResult::rebalances))
                .peakLagRecords(most(seen, DisruptionResult::peakLagRecords))
                .lost(sum.apply(DisruptionResult::lost).orElse(null))
                .duplicated(sum.apply(DisruptionResult::duplicated).orElse(null))
                .outOfOrder(sum.apply(DisruptionResult::outOfOrder).orElse(null))
                .build();
    }
}
