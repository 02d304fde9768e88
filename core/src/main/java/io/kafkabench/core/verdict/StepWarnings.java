package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.plan.WindowEnd;
import io.kafkabench.core.plan.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Collects the warnings about a step's results. Each says what was seen, its likely cause, and what to change. */
final class StepWarnings {
    private static final double RATE_MISSED = 0.97;

    private final Workload workload;
    private final Measurement measured;
    private final GeneratorAnalysis generator;
    private final List<Notice> warnings = new ArrayList<>();

    StepWarnings(Workload workload, Measurement measured, GeneratorAnalysis generator) {
        this.workload = workload;
        this.measured = measured;
        this.generator = generator;
    }

    List<Notice> all() {
        Results results = measured.results();
        if (results.produce() != null) {
            produce(results.produce());
        }
        if (results.delivery() != null) {
            delivery(results.delivery());
        }
        fewerRecords(workload, measured)
                .ifPresent(
                        read -> warn(
                                Reason.FewerRecords,
                                "A group read " + count(read) + " records, where consumers.records is "
                                        + count(requireNonNull(
                                                workload.consumers().records()))
                                        + ". The topics hold no more, or compaction and transaction markers take up some of their offsets. Write more, or change consumers.records"));
        if (!workload.hasProducers() && measured.removedRecords() > 0) {
            retentionLoss(measured.removedRecords());
        }
        if (measured.truncatedRecords() > 0) {
            warn(Reason.LogTruncated, truncation(measured));
        }
        if (generator.brokerThrottleMs() > 0) {
            warn(
                    Reason.BrokerThrottled,
                    "A broker quota throttled the clients for up to "
                            + Durations.briefMillis(generator.brokerThrottleMs())
                            + " at a time, so these results measure the quota. Raise it for this user or client ID to measure the cluster");
        } else {
            generator
                    .overload()
                    .ifPresent(evidence ->
                            warn(Reason.GeneratorLimited, "The results may understate what Kafka can do: " + evidence));
        }

        DisruptionOutcome disruptions = new DisruptionOutcome(measured);
        disruptions.notDone().filter(why -> !results.partial()).ifPresent(warnings::add);
        disruptions.notRecovered().ifPresent(warnings::add);
        measured.workerWarnings().stream().map(this::inViewOfDisruptions).forEach(warnings::add);
        return warnings;
    }

    private Notice inViewOfDisruptions(Notice warning) {
        return measured.disruptions().happened() && warning.reason().equals(Reason.BrokerMetricsMissing.name())
                ? Notice.of(
                        Reason.BrokerMetricsMissing,
                        "A disrupted broker cannot give metrics for the whole window, which needs no remedy. "
                                + warning.message())
                : warning;
    }

    private void produce(Produce produce) {
        if (produce.failed() > 0) {
            warn(Reason.SendsFailed, count(produce.failed()) + " sends failed. " + causes(measured.failures()));
        }
        if (rateMissed(measured.results()) && produce.failed() == 0) {
            String remedy = measured.results().backpressure() != null
                    ? " records/s with no pause for lag. Under backpressure, all producers keep to the pace of the slowest, and maxLag must be at least the records sent in 100ms. Raise maxLag, or give the workers more CPU"
                    : " records/s, so the latency is mostly the time that records waited to be sent. "
                            + generator
                                    .overload()
                                    .filter(evidence -> generator.brokerThrottleMs() == 0)
                                    .map(evidence -> "The generator was the limit: " + evidence)
                                    .orElse(
                                            measured.disruptions().happened()
                                                    ? "A broker was disrupted, and the producers did not make up for it within the window"
                                                    : "Lower the rate, or add partitions, producers or batching");
            warn(
                    Reason.RateNotReached,
                    "The producers reached " + Decimals.brief(produce.recordsPerSecond()) + " of "
                            + Decimals.brief(requireNonNull(produce.targetRecordsPerSecond())) + remedy);
        }
        if (measured.acks().equals("0")) {
            warn(
                    Reason.Unacknowledged,
                    "With acks=0 Kafka confirms nothing: produce counts records written to the socket, and acknowledgement latency and loss are not measured. See delivery.ratio");
        }
    }

    /** Returns true if the producers fell clearly short of their rate, and not because backpressure paused them. */
    static boolean rateMissed(Results results) {
        Produce produce = results.produce();
        Double target = produce == null ? null : produce.targetRecordsPerSecond();
        return produce != null
                && target != null
                && results.window() != null
                && (target * RATE_MISSED - produce.recordsPerSecond())
                                * results.window().seconds()
                        > 1
                && (results.backpressure() == null || results.backpressure().pausedSeconds() == 0);
    }

    /** Returns the fewest records that any group read, if the topics held fewer than {@code consumers.records}. */
    static Optional<Long> fewerRecords(Workload workload, Measurement measured) {
        Long wanted = workload.consumers().records();
        if (wanted == null
                || measured.results().partial()
                || measured.endedBy() != null
                || measured.removedRecords() > 0) {
            return Optional.empty();
        }
        return measured.groups().stream()
                .map(group -> group.consume().records())
                .min(Long::compare)
                .filter(read -> read < wanted);
    }

    static String truncation(Measurement measured) {
        return "Kafka truncated " + count(measured.truncatedRecords())
                + " records from the log after a group had read them, so a later reader will not find them. Check unclean.leader.election.enable and min.insync.replicas";
    }

    private void retentionLoss(long records) {
        warn(
                Reason.RetentionLoss,
                count(records)
                        + " records were removed from the log before a group read them, most likely by retention. Raise retention.ms or retention.bytes, or add consumers");
    }

    private void delivery(Delivery delivery) {
        long lost = requireNonNullElse(delivery.lost(), 0L);
        long removed = Math.min(lost, measured.removedRecords());
        if (removed > 0) {
            retentionLoss(removed);
        }
        if (lost > removed) {
            warn(
                    Reason.RecordsLost,
                    count(lost - removed)
                            + (workload.isPipeline()
                                    ? " acknowledged records never came out of the pipeline, although later ones did. Look for a filter, a failed task, or records that lost their tracking ID"
                                    : workload.isShare()
                                            ? " acknowledged records were never delivered by the share group. Look for a leader change, and for locks that expired until the delivery limit was reached"
                                            : " acknowledged records were not in the log. A leader change loses records with acks=1, with min.insync.replicas=1 or with unclean elections"));
        }
        boolean drained = !measured.results().partial()
                && !(workload.end() instanceof WindowEnd.WhenRead && measured.endedBy() == Reason.DeadlineReached);
        if (delivery.unread() > 0 && drained && !workload.isPipeline()) {
            warn(
                    Reason.RecordsUnread,
                    "The consumers had not reached " + count(delivery.unread())
                            + " records when the drain ended, so end-to-end latency lacks its worst samples. Add consumers or partitions, or raise drainTimeout");
        }
    }

    static String causes(Map<String, Figures.Failure> failures) {
        return failures.entrySet().stream()
                .sorted(Comparator.comparingLong(failure -> -failure.getValue().records()))
                .limit(3)
                .map(failure -> count(failure.getValue().records()) + " " + failure.getKey() + ": "
                        + failure.getValue().message()
                        + (failure.getKey().equals("RecordTooLarge")
                                ? ". A record and about 70 bytes of batch overhead must fit the topic's max.message.bytes and the producer's max.request.size"
                                : ""))
                .collect(joining("; "));
    }

    private void warn(Reason reason, String message) {
        warnings.add(Notice.of(reason, message));
    }

    private static String count(long records) {
        return Decimals.exact((double) records);
    }
}
