package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.WindowEnd;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds the cause of a symptom. The verdict, the bottleneck and the warnings all read it, so they cannot disagree. The
 * kind is Unknown unless the {@link BottleneckRules} agree, because a wrong name is worse than none.
 *
 * @param evidence the clause that follows the symptom's text
 * @param generator set if the generator may be the cause, so that Kafka cannot be blamed
 */
record Diagnosis(
        Symptom symptom,
        BottleneckKind kind,
        @Nullable Integer broker,
        String evidence,
        String advice,
        Optional<Finding> generator) {
    /** None of these explains another, so two of them together are a conflict. */
    private static final Set<BottleneckKind> INDEPENDENT =
            EnumSet.of(BottleneckKind.BrokerCpu, BottleneckKind.Disk, BottleneckKind.Network);

    /** These have direct evidence, which settles the matter whatever else was busy. */
    private static final Set<BottleneckKind> DECISIVE = EnumSet.of(
            BottleneckKind.Quota,
            BottleneckKind.HotPartition,
            BottleneckKind.ClientSetting,
            BottleneckKind.Consumers,
            BottleneckKind.ShareLocks);

    /** A shorter throttle may have been a single event, so it names a quota only if nothing else explains the result. */
    private static final double DECISIVE_THROTTLE_MS = 500;

    /** A saturated worker can hold up a partition for a moment, but not for this long. */
    private static final double STALL_MS = 2000;

    /** {@code heldBeforeDisruption} is true if the workers had met the missed limit until a broker was disrupted. */
    static Diagnosis of(Symptom symptom, boolean heldBeforeDisruption) {
        WorkloadEvidence step = symptom.workload();
        Optional<Finding> delay = new GeneratorDelay(step).explaining(symptom);
        if (delay.isPresent()) {
            return generator(symptom, BottleneckKind.Generator, delay.get());
        }
        if (symptom.side() == Side.Connections) {
            return ofConnections(symptom);
        }
        boolean disrupted = step.measured().disruptions().happened();
        List<BottleneckRules.Match> matches =
                disrupted || (symptom.shortfall() instanceof Shortfall.NotSpeed && step.refusedSends())
                        ? List.of()
                        : BottleneckRules.matching(symptom);
        boolean decisive = !matches.isEmpty()
                && DECISIVE.contains(matches.get(0).kind())
                && (matches.get(0).kind() != BottleneckKind.Quota || step.throttleMs() >= DECISIVE_THROTTLE_MS);
        Optional<Finding> saturation =
                decisive || heldBeforeDisruption || stalled(symptom) ? Optional.empty() : saturation(symptom);
        Optional<Finding> buffer = new WorkerSaturation(step).smallBuffer();
        if (saturation.isPresent()) {
            return saturation.equals(buffer)
                    ? generator(symptom, BottleneckKind.ProducerBuffer, saturation.get())
                    : matches.stream()
                            .filter(match -> match.kind() != BottleneckKind.ProducerBuffer)
                            .findFirst()
                            .map(match -> conflict(
                                    symptom, match.evidence(), saturation.get().evidence(), saturation))
                            .orElse(generator(symptom, BottleneckKind.Generator, saturation.get()));
        } else if (disrupted) {
            return unknown(
                    symptom,
                    ", with " + (step.measured().disruptions().hitABroker() ? "a broker" : "consumers")
                            + " disrupted, whose absence looks like many other limits",
                    "Run it without disruptions to name a bottleneck");
        } else if (matches.isEmpty()) {
            return unexplained(symptom);
        }
        BottleneckRules.Match first = matches.get(0);
        return matches.stream()
                .skip(1)
                .filter(other -> !decisive && (first.kind() == BottleneckKind.Quota || conflicts(first, other)))
                .findFirst()
                .map(other -> conflict(symptom, first.evidence(), other.evidence(), Optional.empty()))
                .orElse(new Diagnosis(
                        symptom,
                        first.kind(),
                        first.broker(),
                        ": " + first.evidence(),
                        first.advice(),
                        Optional.empty()));
    }

    /** Only a few limits can hold up connections that carry no records. */
    private static Diagnosis ofConnections(Symptom symptom) {
        Measurement measured = symptom.workload().measured();
        return measured.workerWarning(Reason.GeneratorLimited)
                .map(cause -> generator(symptom, BottleneckKind.Generator, cause))
                .or(() -> BottleneckRules.matching(symptom).stream()
                        .filter(match -> EnumSet.of(
                                                BottleneckKind.ConnectionLimit,
                                                BottleneckKind.BrokerCpu,
                                                BottleneckKind.NetworkThreads)
                                        .contains(match.kind())
                                && !measured.disruptions().hitABroker())
                        .findFirst()
                        .map(match -> new Diagnosis(
                                symptom,
                                match.kind(),
                                match.broker(),
                                ": " + match.evidence(),
                                match.advice(),
                                Optional.empty())))
                .orElseGet(() -> measured.workerWarning(Reason.ConnectionsFailed)
                        .map(cause -> unknown(symptom, ": " + cause.evidence(), ""))
                        .orElse(unknown(
                                symptom,
                                ", and nothing that was measured explains it",
                                "Look at the brokers' network threads, and at whatever checks their logins")));
    }

    private static Optional<Finding> saturation(Symptom symptom) {
        WorkerSaturation workers = new WorkerSaturation(symptom.workload());
        return symptom.shortfall() instanceof Shortfall.NotSpeed
                ? Optional.empty()
                : workers.smallBuffer()
                        .filter(buffer -> symptom.side().has(Side.Producers))
                        .or(() -> workers.on(symptom.side()))
                        .or(() -> symptom.phase().stream()
                                .mapToObj(symptom.workload().measured().phases()::get)
                                .findFirst()
                                .flatMap(workers::in));
    }

    /** Returns true if Kafka answered nothing for long enough to explain the symptom, however busy the workers were. */
    private static boolean stalled(Symptom symptom) {
        double stallMs = symptom.workload().kafkaStallMs();
        double share = stallMs / 1000 / symptom.workload().windowSeconds();
        return stallMs >= STALL_MS
                && (symptom.shortfall() instanceof Shortfall.TooSlow slow
                        ? stallMs >= slow.millis() / 2 && share >= Math.min(0.5, slow.tail())
                        : symptom.shortfall() instanceof Shortfall.Behind behind
                                ? stallMs >= behind.millis() / 2
                                : share >= 0.5);
    }

    private static Diagnosis unexplained(Symptom symptom) {
        WorkloadEvidence step = symptom.workload();
        Optional<Finding> transaction = step.measured().workerWarning(Reason.OpenTransaction);
        if (step.refusedSends()) {
            return unknown(symptom, ", because Kafka refused sends", "");
        } else if (transaction.isPresent()) {
            return unknown(symptom, ", because another producer's open transaction held the records back", "");
        } else if (step.kafkaStallMs() >= STALL_MS) {
            return unknown(
                    symptom,
                    ", and a partition acknowledged nothing for "
                            + Durations.briefMillis(requireNonNull(
                                    requireNonNull(step.results().produce()).longestStallMs())),
                    "Look in the brokers' logs for a pause, a crash or a lost leader");
        } else if (step.workload().isPipeline() && !step.producersBehind()) {
            return unknown(
                    symptom, ", although the producers kept up", "Look at the application or mirror in the pipeline");
        }
        return unknown(symptom, ", and nothing that was measured explains it", whatToTurnOn(step));
    }

    private static String whatToTurnOn(WorkloadEvidence step) {
        if (step.workload().end() instanceof WindowEnd.TopicsRead
                && step.cluster()
                        .filter(cluster -> "true".equals(cluster.topicSettings().get("remote.storage.enable")))
                        .isPresent()) {
            return "The topic has a remote tier. Look at the time that its reads take, and at the brokers' remote.fetch.max.wait.ms, which must be longer";
        }
        if (!step.brokers().monitored()) {
            return "Set spec.monitoring, so that every broker's metrics are read";
        }
        return step.brokers().having("diskBusy").findAny().isEmpty()
                ? "Add the node exporter to spec.monitoring, to see the disks and the network"
                : "Look at the round trip to the brokers, the clients' batch and fetch settings, and any cap on a cloud volume or interface";
    }

    private static boolean conflicts(BottleneckRules.Match first, BottleneckRules.Match other) {
        return INDEPENDENT.contains(other.kind())
                || (first.broker() != null
                        && other.broker() != null
                        && !first.broker().equals(other.broker()));
    }

    private static Diagnosis generator(Symptom symptom, BottleneckKind kind, Finding cause) {
        return new Diagnosis(symptom, kind, null, ": " + cause.evidence(), cause.advice(), Optional.of(cause));
    }

    private static Diagnosis conflict(Symptom symptom, String one, String other, Optional<Finding> generator) {
        return new Diagnosis(
                symptom,
                BottleneckKind.Unknown,
                null,
                ", and the evidence conflicts: " + one + ", but also " + other,
                "",
                generator);
    }

    private static Diagnosis unknown(Symptom symptom, String evidence, String advice) {
        return new Diagnosis(symptom, BottleneckKind.Unknown, null, evidence, advice, Optional.empty());
    }

    Bottleneck bottleneck(Wording wording) {
        String opening =
                Character.toUpperCase(symptom.text().charAt(0)) + symptom.text().substring(1);
        return new Bottleneck(
                kind, broker, wording.of(symptom.workload().workload().about(opening + evidence), advice));
    }
}
