package io.kafkabench.bench;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.kafkabench.api.exchange.Documents;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stands in for the kubelet of a node with room for every worker. Its pods are real objects, but run nothing. */
record SimulatedNode(KubernetesClient admin) {
    static final String NAME = "kafkabench-simulated";

    void create() {
        admin.resource(
                        "{apiVersion: v1, kind: Node, metadata: {name: %1$s, labels: {%1$s: 'true', topology.kubernetes.io/zone: simulated, kubernetes.io/arch: %2$s}}, spec: {taints: [{key: %1$s, effect: NoSchedule}]}}"
                                .formatted(
                                        NAME,
                                        admin.nodes()
                                                .list()
                                                .getItems()
                                                .get(0)
                                                .getMetadata()
                                                .getLabels()
                                                .get("kubernetes.io/arch"))
                                .replaceFirst("^", "---\n"))
                .create();
        heartbeat();
    }

    void heartbeat() {
        Map<String, String> room = Map.of("cpu", "10000", "memory", "100Ti", "pods", "10000");
        admin.nodes()
                .withName(NAME)
                .subresource("status")
                .patch(
                        PatchContext.of(PatchType.JSON_MERGE),
                        Documents.write(Map.of(
                                "status",
                                Map.of(
                                        "capacity",
                                        room,
                                        "allocatable",
                                        room,
                                        "conditions",
                                        List.of(Map.of(
                                                "type",
                                                "Ready",
                                                "status",
                                                "True",
                                                "lastHeartbeatTime",
                                                Instant.now().truncatedTo(ChronoUnit.SECONDS)))))));
    }

    void setRunning(Pod pod, boolean running) {
        Map<String, Object> state = new HashMap<>();
        state.put(
                running ? "running" : "terminated", running ? Map.of() : Map.of("exitCode", 0, "reason", "Completed"));
        admin.resource(pod)
                .subresource("status")
                .patch(
                        PatchContext.of(PatchType.JSON_MERGE),
                        Documents.write(Map.of(
                                "status",
                                Map.of(
                                        "phase",
                                        running ? "Running" : "Succeeded",
                                        "containerStatuses",
                                        List.of(Map.of(
                                                "name",
                                                "worker",
                                                "image",
                                                "none",
                                                "imageID",
                                                "none",
                                                "ready",
                                                running,
                                                "restartCount",
                                                0,
                                                "state",
                                                state))))));
    }
}
