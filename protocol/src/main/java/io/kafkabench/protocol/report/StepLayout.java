package io.kafkabench.protocol.report;

import io.kafkabench.protocol.plan.Workload;
import java.util.List;

/**
 * Describes the topics of each of a step's workloads, as worker 0 created or found them.
 *
 * @param peerAddress where worker 0 listens for the other workers, as host:port
 */
public record StepLayout(String peerAddress, List<TopicLayout> workloads) {
    public TopicLayout of(Workload workload) {
        return workloads.get(workload.index());
    }
}
