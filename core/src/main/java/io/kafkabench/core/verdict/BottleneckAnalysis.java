package io.kafkabench.core.verdict;

import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.BottleneckKind;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Applies the {@link BottleneckRules} to a step. It says Unknown unless they agree, because a wrong name is worse than none. */
final class BottleneckAnalysis {
    static final Bottleneck NONE = new Bottleneck(BottleneckKind.None, null, "The load was carried");
    /** None of these explains another, so two of them together are a conflict. */
    private static final Set<BottleneckKind> INDEPENDENT =
            EnumSet.of(BottleneckKind.BrokerCpu, BottleneckKind.Disk, BottleneckKind.Network, BottleneckKind.Generator);

    /** These have direct evidence, which settles the matter whatever else was busy. */
    private static final Set<BottleneckKind> DECISIVE =
            EnumSet.of(BottleneckKind.Quota, BottleneckKind.HotPartition, BottleneckKind.Consumers);

    /** A shorter throttle may have been a single event, so it names a quota only if nothing else explains the result. */
    private static final double DECISIVE_THROTTLE_MS = 500;

    private record Match(BottleneckRules.Rule rule, BottleneckRules.Finding finding) {}

    private BottleneckAnalysis() {}

    /** {@code missed} describes a missed threshold on speed, which counts as a load that was not carried. */
    static Bottleneck of(StepEvidence step, Optional<String> missed) {
        Optional<String> symptom = step.shortfall().or(() -> missed);
        if (symptom.isEmpty()) {
            return NONE;
        }
        String opening =
                Character.toUpperCase(symptom.get().charAt(0)) + symptom.get().substring(1);
        if (step.measured().disruptions().happened()) {
            return new Bottleneck(
                    BottleneckKind.Unknown,
                    null,
                    opening
                            + ", with a broker disrupted, whose absence looks like many other limits. Run it without disruptions to name a bottleneck");
        }
        List<Match> matches = BottleneckRules.ALL.stream()
                .flatMap(rule -> rule.test().apply(step).map(finding -> new Match(rule, finding)).stream())
                .toList();
        if (matches.isEmpty()) {
            return new Bottleneck(
                    BottleneckKind.Unknown,
                    null,
                    opening + ", and nothing that was measured explains it. " + whatToTurnOn(step));
        }
        Match first = matches.get(0);
        return matches.stream()
                .skip(1)
                .filter(other -> conflict(first, other)
                        || (first.rule().kind() == BottleneckKind.Quota
                                && step.generator().brokerThrottleMs() < DECISIVE_THROTTLE_MS))
                .findFirst()
                .map(other -> new Bottleneck(
                        BottleneckKind.Unknown,
                        null,
                        opening + ", and the evidence conflicts: "
                                + first.finding().evidence() + ", but also "
                                + other.finding().evidence()))
                .orElseGet(() -> new Bottleneck(
                        first.rule().kind(),
                        first.finding().broker(),
                        opening + ": " + first.finding().evidence()
                                + (first.rule().remedy().isEmpty()
                                        ? ""
                                        : ". " + first.rule().remedy())));
    }

    private static boolean conflict(Match first, Match other) {
        Integer broker = first.finding().broker();
        return !DECISIVE.contains(first.rule().kind())
                && (INDEPENDENT.contains(other.rule().kind())
                        || (broker != null
                                && other.finding().broker() != null
                                && !broker.equals(other.finding().broker())));
    }

    private static String whatToTurnOn(StepEvidence step) {
        if (step.workload().isPipeline() && !step.producersBehind()) {
            return "The producers kept up, so look at the application or mirror in the pipeline";
        }
        if (!step.monitored()) {
            return "Set spec.monitoring, so that every broker's metrics are read";
        }
        return step.having("diskBusy").findAny().isEmpty()
                ? "Add the node exporter to spec.monitoring, to see the disks and the network"
                : "Look at the round trip to the brokers, the clients' batch and fetch settings, and any cap on a cloud volume or interface";
    }
}
