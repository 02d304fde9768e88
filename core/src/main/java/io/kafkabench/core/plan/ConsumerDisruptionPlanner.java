package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.spec.DisruptionSpec;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.plan.ConsumerDisruption;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.plan.WorkloadBuilder;
import java.time.Duration;
import java.util.List;

/** Plans the disruptions of a step's consumers, and refuses those that could not be done. */
record ConsumerDisruptionPlanner(List<Workload> workloads, FieldParser fields) {

    ConsumerDisruption plan(int index, DisruptionSpec spec, Duration at, Duration duration) {
        int consumers = requireNonNull(spec.consumers());
        fields.forbid(
                DisruptionPlanner.field(index, "broker"),
                spec.broker(),
                "cannot go with consumers. Use two disruptions");
        if (spec.action() == DisruptionAction.Add) {
            fields.forbid(
                    DisruptionPlanner.field(index, "duration"),
                    spec.duration(),
                    "cannot go with Add, whose consumers stay until the step ends");
        }
        List<Workload> named = workloads.stream()
                .filter(each -> spec.workload() == null || each.name().equals(spec.workload()))
                .toList();
        List<Workload> hit = named.stream().filter(Workload::hasGroups).toList();
        if (named.isEmpty()) {
            fields.refuse(DisruptionPlanner.field(index, "workload"), spec.workload(), "is not in spec.workloads");
        } else if (hit.isEmpty()) {
            fields.refuse(
                    DisruptionPlanner.field(index, "consumers"),
                    consumers,
                    named.get(0).engine() == EngineKind.Batch
                            ? "cannot go with engine: Batch, which joins no group. Use engine: Client"
                            : "needs consumers that join a group, which those of consumers.source do not");
        } else if (spec.action() != DisruptionAction.Add) {
            hit.stream()
                    .filter(each -> each.consumers().perGroup() < consumers)
                    .findFirst()
                    .ifPresent(each -> fields.refuse(
                            DisruptionPlanner.field(index, "consumers"),
                            consumers,
                            "is more than consumers.perGroup, "
                                    + each.consumers().perGroup() + (each.isNamed() ? ", in " + each.name() : "")));
        }
        return new ConsumerDisruption(
                at,
                spec.action(),
                consumers,
                duration,
                hit.stream().map(Workload::index).toList());
    }

    /** Returns the workloads with the consumers that these disruptions add. */
    List<Workload> withAdded(List<ConsumerDisruption> disruptions) {
        return workloads.stream()
                .map(workload -> WorkloadBuilder.builder(workload)
                        .consumers(workload.consumers()
                                .withAdded(disruptions.stream()
                                        .filter(each -> each.action() == DisruptionAction.Add && each.hits(workload))
                                        .mapToInt(ConsumerDisruption::consumers)
                                        .sum()))
                        .build())
                .toList();
    }
}
