package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.kafkabench.api.spec.DisruptionAction;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Holds what was done to one broker or to the consumers, and what the clients saw until the next disruption. */
@RecordBuilder
public record DisruptionResult(
        @JsonPropertyDescription("What was done.") DisruptionAction action,

        @JsonPropertyDescription("The broker's ID, if one was disrupted.") @Nullable
        Integer broker,

        @JsonPropertyDescription("The broker's pod.") @Nullable
        String pod,

        @JsonPropertyDescription("When it was done.") Instant startTime,

        @JsonPropertyDescription("The same time, in seconds after the window opened.")
        double startSeconds,

        @JsonPropertyDescription("How many of the run's partitions the broker led.") @Nullable
        Integer partitionsLed,

        @JsonPropertyDescription("The longest time for which a partition had records due and acknowledged none.")
        @Nullable
        Double unavailableSeconds,

        @JsonPropertyDescription(
                "The time until latency and lag were back at their earlier level. It is absent if that did not happen.")
        @Nullable
        Double recoverySeconds,

        @JsonPropertyDescription(
                "The time until every replica of the run's partitions was in sync. It is absent if that did not happen.")
        @Nullable
        Double inSyncSeconds,

        @JsonPropertyDescription("The latency before the disruption.") @Nullable
        Period before,

        @JsonPropertyDescription("The latency from the disruption until the recovery.") @Nullable
        Period during,

        @JsonPropertyDescription("The latency after the recovery.") @Nullable
        Period after,

        @JsonPropertyDescription("The acknowledged records that were lost, summed over groups.") @Nullable
        Long lost,

        @JsonPropertyDescription("The records that were delivered again, summed over groups.") @Nullable
        Long duplicated,

        @JsonPropertyDescription("The records that arrived out of order, summed over groups.") @Nullable
        Long outOfOrder,

        @JsonPropertyDescription("How many consumers of each group were disrupted, if no broker was.") @Nullable
        Integer consumers,

        @JsonPropertyDescription("The longest time for which a partition had records waiting and no consumer read it.")
        @Nullable
        Double pausedSeconds,

        @JsonPropertyDescription("How many partitions were without a consumer for some time, summed over groups.")
        @Nullable
        Long partitionsPaused,

        @JsonPropertyDescription("The most rebalances of any one group.") @Nullable
        Long rebalances,

        @JsonPropertyDescription("The slowest group's highest lag.") @Nullable
        Long peakLagRecords) {

    /** Returns a phrase such as "Kill of broker 1" or "Restart of 2 consumers". */
    public String describe() {
        return action + " of "
                + (consumers == null
                        ? "broker " + broker
                        : action == DisruptionAction.RollingRestart
                                ? "the consumers"
                                : consumers + (consumers == 1 ? " consumer" : " consumers"));
    }

    /** Holds the latency of the records that completed in a period, to two significant digits. */
    public record Period(
            @JsonPropertyDescription("The time until the acknowledgement.") @Nullable
            Latencies ackLatency,

            @JsonPropertyDescription("The time until a consumer had the record.") @Nullable
            Latencies endToEndLatency) {}

    public record Latencies(
            @JsonPropertyDescription("The median.") double p50Ms,
            @JsonPropertyDescription("The 99th percentile.") double p99Ms,
            @JsonPropertyDescription("The highest value.") double maxMs) {}
}
