package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.results.Backpressure;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** What a reader of these figures should know: what was seen, its likely cause, and what to change. */
final class Warnings {
    private static final double RATE_MISSED = 0.97;

    private final StepPlan plan;
    private final Measurement measured;
    private final Blame blame;
    private final List<Notice> warnings = new ArrayList<>();

    Warnings(StepPlan plan, Measurement measured, Blame blame) {
        this.plan = plan;
        this.measured = measured;
        this.blame = blame;
    }

    List<Notice> all() {
        Results results = measured.results();
        if (results.produce() != null) {
            produce(results.produce());
        }
        if (results.delivery() != null) {
            delivery(results.delivery());
        }
        if (plan.consumers().records() != null && !results.partial() && measured.cutBy() == null) {
            fewerRecords(plan.consumers().records());
        }
        if (blame.brokerThrottleMs() > 0) {
            warn(
                    Reason.BrokerThrottled,
                    "A broker quota throttled the clients for up to " + Durations.briefMillis(blame.brokerThrottleMs())
                            + " at a time, so these figures measure the quota. Raise it for this user or client ID to measure the cluster");
        } else {
            blame.overload()
                    .ifPresent(
                            evidence -> warn(Reason.GeneratorLimited, "The figures may understate Kafka: " + evidence));
        }
        if (plan.topics().owned() && plan.topics().keep()) {
            warn(
                    Reason.TopicsKept,
                    "topic.keep leaves " + String.join(", ", plan.topics().names())
                            + " in Kafka. Delete it when you are done");
        }
        warnings.addAll(measured.workerWarnings());
        return warnings;
    }

    private void produce(Produce produce) {
        if (produce.failed() > 0) {
            warn(Reason.SendsFailed, count(produce.failed()) + " sends failed. " + causes(measured.failures()));
        }
        Double target = produce.targetRecordsPerSecond();
        double seconds = measured.results().window() == null
                ? 0
                : measured.results().window().seconds();
        Backpressure pressure = measured.results().backpressure();
        if (target != null
                && (target * RATE_MISSED - produce.recordsPerSecond()) * seconds > 1
                && produce.failed() == 0
                && (pressure == null || pressure.pausedSeconds() == 0)) {
            warn(
                    Reason.RateNotReached,
                    "The producers reached " + Decimals.brief(produce.recordsPerSecond()) + " of "
                            + Decimals.brief(target)
                            + (pressure == null
                                    ? " records/s, so latency mostly shows records waiting their turn. Lower the rate, or add partitions, producers or batching"
                                    : " records/s with no pause for lag. Under backpressure all keep to the slowest one's pace, and maxLag must hold a tenth of a second's records. Raise maxLag, or give the workers more CPU"));
        }
        if (measured.acks().equals("0")) {
            warn(
                    Reason.Unacknowledged,
                    "With acks=0 Kafka confirms nothing: produce counts records written to the socket, and acknowledgement latency and loss are not measured. See delivery.ratio");
        }
    }

    private void fewerRecords(long wanted) {
        long read = measured.groups().stream()
                .mapToLong(group -> group.consume().records())
                .min()
                .orElse(wanted);
        if (read < wanted) {
            warn(
                    Reason.FewerRecords,
                    "A group read " + count(read) + " records, where consumers.records is " + count(wanted)
                            + ". The topics hold no more, or compaction and transaction markers take up some of their offsets. Write more, or change consumers.records");
        }
    }

    private void delivery(Delivery delivery) {
        long lost = requireNonNullElse(delivery.lost(), 0L);
        if (lost > 0 && measured.recordsRemoved()) {
            warn(
                    Reason.RetentionLoss,
                    count(lost)
                            + " records were removed from the log before a group read them, most likely by retention. Raise retention.ms or retention.bytes, or add consumers");
        } else if (lost > 0) {
            warn(
                    Reason.RecordsLost,
                    count(lost)
                            + " acknowledged records were not in the log. A leader change loses records with acks=1, with min.insync.replicas=1 or with unclean elections");
        }
        if (delivery.unread() > 0 && !measured.results().partial()) {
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
                        + failure.getValue().message())
                .collect(joining("; "));
    }

    private void warn(Reason reason, String message) {
        warnings.add(Notice.of(reason, message));
    }

    private static String count(long records) {
        return Decimals.exact((double) records);
    }
}
