package io.kafkabench.worker.step;

import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.client.ProducerLimits;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.WorkerException;

/** Refuses records that the producer or a topic would refuse, which would otherwise look like failures of Kafka. */
final class RecordLimits {
    private final ProducerLimits limits;
    private final boolean lacksKeys;

    RecordLimits(Workload workload, ClientSettings settings, Payloads payloads) {
        RecordPlan plan = workload.records();
        this.limits = new ProducerLimits(
                workload,
                ClientConfig.effective(settings.effective().producer(workload)),
                payloads.hasOwnKeys()
                        ? payloads.largest()
                        : plan.sizesKnown()
                                ? plan.largestValue()
                                : payloads.values().largest());
        this.lacksKeys = payloads.hasOwnKeys() && payloads.keys().anyNull();
    }

    void checkProducer() {
        limits.refusedByProducer().ifPresent(problem -> {
            throw new WorkerException(Reason.InvalidSpec, problem.toString());
        });
    }

    void checkTopics(TopicLayout layout) {
        for (TopicLayout.Topic topic : layout.topics()) {
            limits.refusedByTopic("topic " + topic.name(), topic.compacted(), topic.maxMessageBytes())
                    .ifPresent(problem -> {
                        throw new WorkerException(Reason.TopicUnsuitable, problem.toString());
                    });
            if (topic.compacted() && lacksKeys) {
                throw new WorkerException(
                        Reason.TopicUnsuitable,
                        "Topic " + topic.name()
                                + " has cleanup.policy compact and refuses records without a key, which records.sample has. Sample another topic, or change the policy");
            }
        }
    }
}
