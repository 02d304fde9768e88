package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.time.Duration;
import java.util.Optional;

/**
 * Decides whether a workload did everything that its plan asked for. No step can pass without this check, and a run passes
 * only through its steps.
 */
record Completion(WorkloadEvidence step, Workload workload, Measurement measured) {
    /** A window's length is rounded to the millisecond. */
    private static final double WINDOW_TOLERANCE_SECONDS = 0.01;

    Completion(WorkloadEvidence step) {
        this(step, step.workload(), step.measured());
    }

    /** Returns the fault of a workload that could not be carried out: Kafka was out of reach, or no record arrived. */
    Optional<Finding> broken() {
        boolean written = measured.results().produce() != null
                && measured.results().produce().records() > 0;
        boolean complete = !measured.results().partial();
        return measured.workerWarning(Reason.KafkaUnreachable)
                .or(() -> written && complete
                        ? measured.workerWarning(Reason.TopicEmpty)
                                .or(() -> measured.workerWarning(Reason.TrackingIdMissing))
                        : Optional.empty())
                .or(() -> !workload.hasProducers()
                                && consumed() == 0
                                && complete
                                && !readsWarmUpOnly()
                                && endedEarly().isEmpty()
                        ? Optional.of(nothingRead())
                        : Optional.empty());
    }

    private Finding nothingRead() {
        return new Finding(
                Reason.TopicEmpty,
                "No record arrived in " + String.join(", ", workload.topics().names()) + " during the window",
                workload.tracksRecords()
                        ? "Give the replay more time"
                        : workload.isShare()
                                ? "Write to it meanwhile, since a share group reads only new records. To read the old ones, use consumers.type: Consumer with startFrom: Earliest"
                                : "Write to it meanwhile, or use startFrom: Earliest");
    }

    /** Returns why a limit, a deadline, a balancer or missing records cut the workload short. */
    Optional<Finding> endedEarly() {
        if (measured.endedBy() == Reason.ByteLimitReached) {
            return Optional.of(new Finding(
                    Reason.ByteLimitReached,
                    "The producers stopped early at " + (workload.isNamed() ? "their share of " : "")
                            + "limits.maxBytes, " + ByteSizes.brief((double) workload.maxBytes())
                            + ". The results cover the time until then",
                    "Raise the limit or shorten the run"));
        } else if (measured.endedBy() == Reason.DeadlineReached) {
            return Optional.of(deadline());
        } else if (measured.workerWarning(Reason.ReplicasMoved).isPresent()) {
            return measured.workerWarning(Reason.ReplicasMoved);
        } else if (!workload.hasProducers() && measured.removedRecords() > 0) {
            return Optional.of(new Finding(
                    Reason.RetentionLoss,
                    Decimals.count(measured.removedRecords())
                            + " records were removed from the log before they were read, so the results cover only the other "
                            + Decimals.count(consumed()),
                    StepWarnings.MORE_RETENTION));
        }
        return Optional.empty();
    }

    /** A short replay may get no further than the records of the warm-up, which count only toward its rate. */
    private boolean readsWarmUpOnly() {
        return workload.tracksRecords()
                && measured.results().consume() != null
                && measured.results().consume().recordsPerSecond() > 0;
    }

    /** Returns how the workload fell short of its plan in any other way. {@code tooManyUnread} is true if it missed a threshold on them. */
    Optional<Finding> incomplete(boolean tooManyUnread) {
        Results results = measured.results();
        Duration planned = workload.timeline().window();
        Long wanted = workload.producers().records();
        long attempted = results.produce() == null
                ? 0
                : results.produce().records() + results.produce().failed();
        String gap;
        if (workload.end() instanceof WindowEnd.Timed
                && step.windowSeconds() < Durations.seconds(planned) - WINDOW_TOLERANCE_SECONDS) {
            gap = "Only " + Durations.briefMillis(1000 * step.windowSeconds()) + " of the " + Durations.format(planned)
                    + " window was measured";
        } else if (wanted != null && attempted < wanted) {
            gap = "Only " + Decimals.count(attempted) + " of " + Decimals.count(wanted) + " records were sent";
        } else if (results.partial()) {
            gap = "A worker stopped before the end of the step";
        } else if (tooManyUnread
                && step.unread() > 0
                && (workload.isPipeline() || workload.end() instanceof WindowEnd.Replay)) {
            return Optional.of(
                    new Finding(
                            Reason.RecordsUnread,
                            Decimals.count(step.unread())
                                    + " records had not arrived when the drain ended, and it is not known whether they would have",
                            workload.isPipeline()
                                    ? "Check that the pipeline is still running, or raise drainTimeout"
                                    : "Give the replay more consumers or more time, or a duration that ends before the other workload"));
        } else {
            return new DisruptionOutcome(measured).notDone();
        }
        return Optional.of(new Finding(Reason.StepIncomplete, gap, "Check the workers' logs, and run it again"));
    }

    private Finding deadline() {
        String within =
                " within the duration, " + Durations.format(workload.timeline().window());
        String covered = within + ". The results cover that time";
        Lag lag = measured.results().lag();
        if (!(workload.end() instanceof WindowEnd.WhenRead)) {
            return new Finding(Reason.DeadlineReached, "The records were not all sent" + covered, "Raise duration");
        } else if (measured.workerWarning(Reason.OpenTransaction).isPresent()) {
            return new Finding(
                    Reason.OpenTransaction,
                    "The records were not all read" + within
                            + ", because another producer's open transaction held them back. See the warnings");
        } else if (!(workload.end() instanceof WindowEnd.UnderLoad)) {
            return consumed() == 0
                    ? new Finding(
                            Reason.DeadlineReached,
                            "No record arrived" + within + ", although the topics hold some",
                            "If they are in a remote tier, check that its reads take less than the brokers' remote.fetch.max.wait.ms")
                    : new Finding(Reason.DeadlineReached, "The records were not all read" + covered, "Raise duration");
        }
        boolean gaining = lag != null
                && lag.drainRecordsPerSecond() != null
                && lag.finalRecords() < requireNonNull(workload.backlog()).records();
        return new Finding(
                Reason.DeadlineReached,
                "The consumers did not catch up with the producers" + covered
                        + (lag == null ? "" : ", and lag ended at " + Decimals.count(lag.finalRecords()) + " records"),
                gaining
                        ? "Raise duration"
                        : "They read no faster than the producers write, so add consumers or lower producers.rate");
    }

    private long consumed() {
        return measured.results().consume() == null
                ? 0
                : measured.results().consume().records();
    }
}
