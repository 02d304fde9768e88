package io.kafkabench.protocol.report;

import io.kafkabench.api.spec.DisruptionAction;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Holds the progress of one broker's disruption, as worker 0 reports it. Times are in nanoseconds after the window opened.
 *
 * @param disruption its index in the plan, which all the brokers of a rolling restart share
 * @param broker absent until the busiest broker has been chosen
 * @param partitionsLed how many of the run's partitions the broker led
 * @param replicas how many of the run's partitions had a replica on the broker
 * @param stoppedNanos when the broker was seen to be gone. An evicted pod may keep working for its whole grace period.
 * @param refusal why it was not done
 */
@RecordBuilder
public record DisruptionAttempt(
        int disruption,
        DisruptionAction action,
        State state,
        @Nullable Integer broker,
        @Nullable String pod,
        int partitionsLed,
        int replicas,
        @Nullable Long startNanos,
        @Nullable Long stoppedNanos,
        @Nullable Long inSyncNanos,
        @Nullable String refusal) {

    public enum State {
        Planned,
        /** The cluster can bear it, and worker 0 waits for the driver's permission. */
        Requested,
        Done,
        Refused
    }

    /** Returns a phrase such as "Kill of broker 1 (pod kafka-1)". */
    public String describe() {
        return action + " of " + (broker == null ? "the busiest broker" : "broker " + broker)
                + (pod == null ? "" : " (pod " + pod + ")");
    }
}
