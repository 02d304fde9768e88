package io.kafkabench.core.check;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.core.metric.Metric.Requirement;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the requirements that a workload does not meet, which decide the metrics that it cannot measure. */
public final class Measurability {
    private Measurability() {}

    /** {@code compacted} is true if every topic is compacted. The caller checks the cost and search requirements. */
    public static Set<Requirement> unmetRequirements(Workload workload, String acks, boolean compacted) {
        Map<Requirement, Boolean> met = new EnumMap<>(Map.of(
                Requirement.Writes,
                workload.end() instanceof WindowEnd.UnderLoad,
                Requirement.Consumers,
                workload.consumers().groups() > 0,
                Requirement.Producers,
                workload.tracksRecords(),
                Requirement.Acks,
                !acks.equals("0"),
                Requirement.NoCompaction,
                !compacted,
                Requirement.FixedRate,
                workload.timeline().spans().stream().allMatch(span -> span.rate() != null),
                Requirement.ClientEngine,
                workload.engine() == EngineKind.Client,
                Requirement.Transactions,
                workload.producers().transaction() != null,
                Requirement.Backpressure,
                workload.producers().backpressure() != null,
                Requirement.NoBackpressure,
                workload.producers().backpressure() == null));
        met.put(Requirement.ShareGroups, workload.isShare());
        met.put(Requirement.ConsumerGroups, workload.hasGroups() && !workload.isShare());
        met.put(Requirement.TargetRate, workload.producers().backpressure() == null);
        met.put(Requirement.Order, workload.reading().keepsOrder());
        return met.entrySet().stream()
                .filter(each -> !each.getValue())
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(HashSet::new));
    }
}
