package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Collects the warnings about a workload's results. Each says what was seen, its likely cause, and what to change. */
final class StepWarnings {
    static final String MORE_RETENTION = "Raise retention.ms or retention.bytes, or add consumers";

    /** A shorter delay of a worker's own is not worth a warning in a step that met its thresholds. */
    private static final double NOTABLE_DELAY_MS = 250;

    private final WorkloadEvidence step;
    private final Workload workload;
    private final Measurement measured;
    private final Phase phase;
    private final Optional<Diagnosis> limit;
    private final List<Finding> warnings = new ArrayList<>();

    /** {@code limit} is the step's bottleneck, if that is in this workload. */
    StepWarnings(WorkloadEvidence step, Phase phase, Optional<Diagnosis> limit) {
        this.step = step;
        this.workload = step.workload();
        this.measured = step.measured();
        this.phase = phase;
        this.limit = limit;
    }

    /** Names the workload in each warning, except in those that are {@code shared} by all. */
    List<Finding> all(Set<Finding> shared) {
        Results results = measured.results();
        Optional.ofNullable(results.produce()).ifPresent(this::produce);
        Optional.ofNullable(results.delivery()).ifPresent(this::delivery);
        fewerRecords(workload, measured)
                .ifPresent(read -> warn(
                        Reason.FewerRecords,
                        "A group read " + Decimals.count(read) + " records, where consumers.records is "
                                + Decimals.count(
                                        requireNonNull(workload.consumers().records()))
                                + ". The topics hold no more, or compaction and transaction markers take up some of their offsets",
                        "Write more, or change consumers.records"));
        if (!workload.hasProducers() && measured.removedRecords() > 0) {
            retentionLoss(measured.removedRecords());
        }
        if (measured.truncatedRecords() > 0) {
            warnings.add(truncation(measured));
        }
        if (WorkloadEvidence.throttleMs(measured) > 0) {
            warn(
                    Reason.BrokerThrottled,
                    "A broker quota throttled the clients for up to "
                            + Durations.briefMillis(WorkloadEvidence.throttleMs(measured))
                            + " at a time, so these results measure the quota",
                    BottleneckRules.MORE_QUOTA);
        }
        limit.flatMap(Diagnosis::generator)
                .or(this::inflatedLatency)
                .ifPresent(cause -> warnings.add(cause.after("The results may understate what Kafka can do: ")));
        unevenLeaders();
        unknownRack();
        DisruptionOutcome disruptions = new DisruptionOutcome(measured);
        disruptions.notDone().filter(why -> !results.partial()).ifPresent(warnings::add);
        disruptions.notRecovered().ifPresent(warnings::add);
        warnings.replaceAll(warning -> warning.about(workload));
        for (Finding warning : measured.workerWarnings()) {
            warnings.add(
                    measured.disruptions().hitABroker() && warning.reason() == Reason.BrokerMetricsMissing
                            ? new Finding(
                                    warning.reason(),
                                    "A disrupted broker cannot give metrics for the whole window, which needs no remedy. "
                                            + warning.evidence())
                            : shared.contains(warning) ? warning : warning.about(workload));
        }
        return warnings;
    }

    /** With no threshold on latency nothing is missed, but people still read the figure. */
    private Optional<Finding> inflatedLatency() {
        Latency ack = measured.results().ackLatency();
        return phase != Phase.Passed || ack == null || ack.p99Ms() < NOTABLE_DELAY_MS
                ? Optional.empty()
                : new GeneratorDelay(step)
                        .explaining(
                                new Symptom(step, "", Side.Producers, new Shortfall.TooSlow(ack.p99Ms(), 0.01, true)));
    }

    private void produce(Produce produce) {
        if (produce.failed() > 0) {
            warnings.add(causes(step).after(Decimals.count(produce.failed()) + " sends failed. "));
        }
        if (rateMissed(step) && produce.failed() == 0) {
            String reached = "T" + step.rateReached().substring(1);
            if (measured.results().backpressure() != null) {
                warn(
                        Reason.RateNotReached,
                        reached
                                + " with no pause for lag. Under backpressure, all producers keep to the pace of the slowest, and maxLag must be at least the records sent in 100ms",
                        "Raise maxLag, or give the workers more CPU");
            } else if (measured.disruptions().hitABroker()) {
                warn(
                        Reason.RateNotReached,
                        reached
                                + ". A broker was disrupted, and the producers did not make up for it within the window",
                        "");
            } else {
                warn(
                        Reason.RateNotReached,
                        reached + ", so the latency includes the time for which records queued",
                        unlessDiagnosed("Lower the rate, or add partitions, producers or batching"));
            }
        }
        if (measured.acks().equals("0")) {
            warn(
                    Reason.Unacknowledged,
                    "With acks=0 Kafka confirms nothing: produce counts records written to the socket, and acknowledgement latency and loss are not measured",
                    "See delivery.ratio");
        }
    }

    /** General advice would only compete with that of a known cause. */
    private String unlessDiagnosed(String advice) {
        return limit.filter(found -> found.kind() != BottleneckKind.Unknown
                                        || found.generator().isPresent())
                                .isPresent()
                        || measured.workerWarning(Reason.OpenTransaction).isPresent()
                ? ""
                : advice;
    }

    /** Returns true if the producers fell short of their rate, and not because backpressure paused them. */
    static boolean rateMissed(WorkloadEvidence step) {
        Produce produce = step.results().produce();
        return produce != null && produce.targetRecordsPerSecond() != null && step.producersBehind() && !step.paused();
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

    static Finding truncation(Measurement measured) {
        return new Finding(
                Reason.LogTruncated,
                "Kafka truncated " + Decimals.count(measured.truncatedRecords())
                        + " records from the log after a group had read them, so a later reader will not find them",
                "Check unclean.leader.election.enable and min.insync.replicas");
    }

    private void retentionLoss(long records) {
        warn(
                Reason.RetentionLoss,
                Decimals.count(records)
                        + " records were removed from the log before a group read them, most likely by retention",
                MORE_RETENTION);
    }

    private void delivery(Delivery delivery) {
        long lost = requireNonNullElse(delivery.lost(), 0L);
        long removed = Math.min(lost, measured.removedRecords());
        if (removed > 0) {
            retentionLoss(removed);
        }
        if (lost > removed) {
            String records = Decimals.count(lost - removed) + " acknowledged records ";
            if (workload.isPipeline()) {
                warn(
                        Reason.RecordsLost,
                        records + "never came out of the pipeline, although later ones did",
                        "Look for a filter, a failed task, or records that lost their tracking ID");
            } else if (workload.isShare()) {
                warn(
                        Reason.RecordsLost,
                        records + "were never delivered by the share group",
                        "Look for a leader change, and for locks that expired until the delivery limit was reached");
            } else {
                warn(
                        Reason.RecordsLost,
                        records + "were not in the log",
                        "A leader change loses records with acks=1, with min.insync.replicas=1 or with unclean elections");
            }
        }
        boolean drained = !measured.results().partial()
                && !(workload.end() instanceof WindowEnd.WhenRead && measured.endedBy() == Reason.DeadlineReached);
        if (delivery.unread() > 0 && drained && !workload.isPipeline()) {
            warn(
                    Reason.RecordsUnread,
                    "The consumers had not reached " + Decimals.count(delivery.unread())
                            + " records when the drain ended, so end-to-end latency lacks its worst samples",
                    unlessDiagnosed("Add consumers or partitions, or raise drainTimeout"));
        }
    }

    /** Warns if one broker leads over one and a half times as many partitions as an even spread would give it. */
    private void unevenLeaders() {
        int partitions = measured.partitions().size();
        if (workload.topics().placement() != null) {
            return;
        }
        int brokers = step.cluster().map(Environment.ClusterShape::brokers).orElse(1);
        step.brokers()
                .highest(
                        "leaderShare",
                        share -> Math.round(share * partitions) > 1.5 * Math.ceil((double) partitions / brokers) + 0.5)
                .ifPresent(busiest -> warn(
                        Reason.UnevenLeaders,
                        "Broker " + busiest.id() + " led "
                                + Decimals.percent(BrokerEvidence.value(busiest, "leaderShare"))
                                + " of the partitions, so the results say more about it than about the " + brokers
                                + " brokers",
                        "Elect the preferred leaders, or reassign the partitions"));
    }

    private void unknownRack() {
        String rack = Optional.ofNullable(measured.environment())
                .map(each -> each.consumerSettings().get("client.rack"))
                .orElse("");
        step.cluster()
                .map(Environment.ClusterShape::racks)
                .filter(racks -> !rack.isEmpty() && !racks.contains(rack))
                .ifPresent(racks -> warn(
                        Reason.UnknownRack,
                        "client.rack is " + rack
                                + ", but no broker is in that rack, so the consumers read from the leaders. "
                                + (racks.isEmpty()
                                        ? "The brokers have no racks"
                                        : "The brokers' racks are " + String.join(", ", racks)),
                        "Make it match a broker.rack"));
    }

    static Finding causes(WorkloadEvidence step) {
        Map<String, FailedSends> failures = step.measured().failures();
        String codec = step.producer().text("compression.type", "none");
        boolean codecRefused = !codec.equals("none")
                && Stream.of(
                                "UnsupportedCompressionType",
                                "UnsupportedForMessageFormat",
                                "InvalidRecord",
                                "CorruptRecord",
                                "UnsupportedVersion",
                                "UnknownServer")
                        .anyMatch(failures::containsKey);
        return new Finding(
                Reason.SendsFailed,
                failures.entrySet().stream()
                        .sorted(Comparator.comparingLong(
                                failure -> -failure.getValue().records()))
                        .limit(3)
                        .map(failure -> Decimals.count(failure.getValue().records()) + " " + failure.getKey() + ": "
                                + failure.getValue().message())
                        .collect(joining("; ")),
                failures.containsKey("RecordTooLarge")
                        ? "A record and about 70 bytes of batch overhead must fit the topic's max.message.bytes and the producer's max.request.size"
                        : codecRefused
                                ? "compression.type is " + codec
                                        + ", which some services refuse. Try none or another codec"
                                : "");
    }

    private void warn(Reason reason, String evidence, String advice) {
        warnings.add(new Finding(reason, evidence, advice));
    }
}
