package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.plan.WindowEnd;
import io.kafkabench.core.plan.Workload;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * Decides whether a step did everything that its plan asked for. No step can pass without this check, and a run passes
 * only through its steps.
 */
record Completion(Workload workload, Measurement measured) {
    /** A window's length is rounded to the millisecond. */
    private static final double WINDOW_TOLERANCE_SECONDS = 0.01;

    /** Returns the verdict on a step cut short by unreachable Kafka, a limit, a deadline or missing records. */
    Optional<Ending> endedEarly() {
        Optional<Notice> unreachable = measured.workerWarnings().stream()
                .filter(warning -> warning.reason().equals(Reason.KafkaUnreachable.name()))
                .findFirst();
        if (unreachable.isPresent()) {
            return unreachable.map(Ending::error);
        } else if (nothingArrived().isPresent()) {
            return nothingArrived().map(Ending::error);
        } else if (measured.endedBy() == Reason.ByteLimitReached) {
            return inconclusive(
                    Reason.ByteLimitReached,
                    "The producers stopped early at " + (workload.name() == null ? "" : "their share of ")
                            + "limits.maxBytes, " + ByteSizes.brief((double) workload.maxBytes())
                            + ". The results cover the time until then; raise the limit or shorten the run");
        } else if (measured.endedBy() == Reason.DeadlineReached) {
            return inconclusive(Reason.DeadlineReached, deadline());
        } else if (!workload.hasProducers() && measured.removedRecords() > 0) {
            return inconclusive(
                    Reason.RetentionLoss,
                    count(measured.removedRecords())
                            + " records were removed from the log before they were read, so the results cover only the other "
                            + count(consumed()) + ". Raise the topic's retention, or read faster");
        } else if (!workload.hasProducers()
                && consumed() == 0
                && !measured.results().partial()
                && !readsWarmUpOnly()) {
            return Optional.of(Ending.of(
                    Phase.Error,
                    Reason.TopicEmpty,
                    "No record arrived in "
                            + String.join(", ", workload.topics().names())
                            + " during the window. "
                            + (workload.tracksRecords()
                                    ? "Give the replay more time"
                                    : "Write to it meanwhile, or use startFrom: Earliest")));
        }
        return Optional.empty();
    }

    private Optional<Notice> nothingArrived() {
        boolean written = measured.results().produce() != null
                && measured.results().produce().records() > 0
                && !measured.results().partial();
        return measured.workerWarnings().stream()
                .filter(warning -> written
                        && Set.of(Reason.TopicEmpty.name(), Reason.TrackingIdMissing.name())
                                .contains(warning.reason()))
                .findFirst();
    }

    /** A short replay may get no further than the records of the warm-up, which count only toward its rate. */
    private boolean readsWarmUpOnly() {
        return workload.tracksRecords()
                && measured.results().consume() != null
                && measured.results().consume().recordsPerSecond() > 0;
    }

    /** Returns the verdict on a step that fell short of its plan for any other reason. */
    Optional<Ending> incomplete() {
        Results results = measured.results();
        double seconds = results.window() == null ? 0 : results.window().seconds();
        Duration planned = workload.timeline().window();
        Long wanted = workload.producers().records();
        long attempted = results.produce() == null
                ? 0
                : results.produce().records() + results.produce().failed();
        String gap;
        if (workload.end() instanceof WindowEnd.Timed
                && seconds < Durations.seconds(planned) - WINDOW_TOLERANCE_SECONDS) {
            gap = "Only " + Durations.briefMillis(1000 * seconds) + " of the " + Durations.format(planned)
                    + " window was measured";
        } else if (wanted != null && attempted < wanted) {
            gap = "Only " + count(attempted) + " of " + count(wanted) + " records were sent";
        } else if (results.partial()) {
            gap = "A worker stopped before the end of the step";
        } else if (results.delivery() != null
                && results.delivery().unread() > 0
                && (workload.isPipeline() || workload.end() instanceof WindowEnd.Replay)) {
            return inconclusive(
                    Reason.RecordsUnread,
                    count(results.delivery().unread())
                            + " records had not arrived when the drain ended, and it is not known whether they would have. "
                            + (workload.isPipeline()
                                    ? "Check that the pipeline is still running, or raise drainTimeout"
                                    : "Give the replay more consumers or more time, or a duration that ends before the other workload"));
        } else {
            return new DisruptionOutcome(measured)
                    .notDone()
                    .map(why -> new Ending(Phase.Inconclusive, why.reason(), why.message()));
        }
        return inconclusive(Reason.StepIncomplete, gap + ". Check the workers' logs, and run it again");
    }

    private String deadline() {
        String within = " within the duration, "
                + Durations.format(workload.timeline().window()) + ". The results cover that time";
        Lag lag = measured.results().lag();
        if (!(workload.end() instanceof WindowEnd.WhenRead)) {
            return "The records were not all sent" + within + "; raise duration";
        } else if (!(workload.end() instanceof WindowEnd.UnderLoad)) {
            return "The records were not all read" + within + "; raise duration";
        }
        boolean gaining = lag != null
                && lag.drainRecordsPerSecond() != null
                && lag.finalRecords() < requireNonNull(workload.backlog()).records();
        return "The consumers did not catch up with the producers" + within
                + (lag == null ? "" : ", and lag ended at " + count(lag.finalRecords()) + " records")
                + (gaining
                        ? "; raise duration"
                        : ". They read no faster than the producers write, so add consumers or lower producers.rate");
    }

    private long consumed() {
        return measured.results().consume() == null
                ? 0
                : measured.results().consume().records();
    }

    private static Optional<Ending> inconclusive(Reason reason, String message) {
        return Optional.of(Ending.of(Phase.Inconclusive, reason, message));
    }

    private static String count(long records) {
        return Decimals.exact((double) records);
    }
}
