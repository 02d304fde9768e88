package io.kafkabench.core.plan;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.StoredPlan;
import io.kafkabench.api.spec.ConsumerType;
import io.kafkabench.protocol.plan.Reading;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;

/** Writes a step's plan as format 1 of a result has it. The top of it is the first workload's, and named workloads follow in a list. */
public final class StoredPlans {
    private StoredPlans() {}

    public static StoredPlan of(StepPlan step) {
        ObjectNode plan =
                workload(step, step.workloads().get(0)).set("timeline", Documents.JSON.valueToTree(step.timeline()));
        if (!step.disruptions().isEmpty()) {
            plan.set("disruptions", Documents.JSON.valueToTree(step.disruptions()));
        }
        if (!step.consumerDisruptions().isEmpty()) {
            plan.set("consumerDisruptions", Documents.JSON.valueToTree(step.consumerDisruptions()));
        }
        if (step.connections().hasAny()) {
            plan.set("connections", Documents.JSON.valueToTree(step.connections()));
        }
        for (Workload each : step.workloads().stream().filter(Workload::isNamed).toList()) {
            ObjectNode entry = plan.withArrayProperty("workloads")
                    .addObject()
                    .put("name", each.name())
                    .put("startAfter", each.startAfter().toString());
            if (each.end() instanceof WindowEnd.Replay) {
                entry.put("of", step.writerOf(each).name());
            }
            entry.set("plan", workload(step, each));
        }
        return new StoredPlan(plan);
    }

    private static ObjectNode workload(StepPlan step, Workload workload) {
        ObjectNode plan = JsonNodeFactory.instance.objectNode().put("index", step.index());
        plan.setAll(Documents.JSON
                .<ObjectNode>valueToTree(workload)
                .retain("tag", "engine", "topics", "records", "producers", "consumers", "timeline", "maxBytes"));
        ObjectNode consumers = plan.withObjectProperty("consumers").without(List.of("reading", "added"));
        if (workload.reading() instanceof Reading.ShareGroup share) {
            consumers.put("type", ConsumerType.Share.name()).put("releasePercent", share.releasePercent());
        }
        workload.source().ifPresent(source -> consumers.set("source", Documents.JSON.valueToTree(source)));
        if (workload.backlog() != null) {
            plan.set(
                    "backlog",
                    Documents.JSON
                            .<ObjectNode>valueToTree(workload.backlog())
                            .put("produceWhileDraining", workload.end() instanceof WindowEnd.CaughtUp));
        }
        return plan;
    }
}
