package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.DisruptionPlan;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.protocol.Control;
import java.util.List;

/**
 * Holds a step's plan in the form that the code works with. Control documents and results store it as a {@link StepPlan},
 * whose format is released and cannot change. This class alone converts between the two.
 */
public record WorkingPlan(int index, List<Workload> workloads, List<DisruptionPlan> disruptions) {
    public static WorkingPlan of(Control control) {
        StepPlan stored = control.step();
        StepPlan.Backlog backlog = stored.backlog();
        WindowEnd end = WindowEnd.of(
                stored.producers(),
                stored.consumers(),
                backlog == null ? null : new WindowEnd.Backlog(backlog.records(), backlog.bytes()),
                backlog != null && backlog.produceWhileDraining());
        return new WorkingPlan(
                stored.index(),
                List.of(new Workload(
                        stored.tag(),
                        stored.engine(),
                        stored.topics(),
                        stored.records(),
                        stored.producers(),
                        stored.consumers(),
                        stored.timeline(),
                        end,
                        stored.maxBytes())),
                requireNonNullElse(stored.disruptions(), List.of()));
    }

    public StepPlan stored() {
        Workload only = workload();
        WindowEnd.Backlog backlog = only.backlog();
        return new StepPlan(
                index,
                only.tag(),
                only.engine(),
                only.topics(),
                only.records(),
                only.producers(),
                only.consumers(),
                only.timeline(),
                backlog == null
                        ? null
                        : new StepPlan.Backlog(
                                backlog.records(), backlog.bytes(), only.end() instanceof WindowEnd.CaughtUp),
                only.maxBytes(),
                disruptions.isEmpty() ? null : disruptions);
    }

    /** Returns the only workload. Code that cannot handle several workloads calls this. */
    public Workload workload() {
        if (workloads.size() != 1) {
            throw new IllegalStateException("The step has " + workloads.size() + " workloads");
        }
        return workloads.get(0);
    }

    /** Returns what the step creates in Kafka and must delete again. */
    public KafkaObjects objectsToDelete() {
        return new KafkaObjects(
                ownTopics(false),
                workloads.stream()
                        .filter(Workload::hasGroups)
                        .flatMap(each -> each.consumers().groupNames().stream())
                        .toList());
    }

    /** Returns the topics that the step creates and, because of {@code topic.keep}, does not delete. */
    public List<String> keptTopics() {
        return ownTopics(true);
    }

    private List<String> ownTopics(boolean kept) {
        return workloads.stream()
                .map(Workload::topics)
                .filter(topics -> topics.owned() && topics.keep() == kept)
                .flatMap(topics -> topics.names().stream())
                .toList();
    }
}
