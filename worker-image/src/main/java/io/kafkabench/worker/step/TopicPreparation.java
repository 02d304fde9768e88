package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.ClientConfig;
import io.kafkabench.core.plan.ProducerLimits;
import io.kafkabench.core.plan.ResourceEstimate;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.core.spec.Problem;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import io.kafkabench.worker.topics.LogInspector;
import io.kafkabench.worker.topics.Partitions;
import io.kafkabench.worker.topics.ShareGroups;
import io.kafkabench.worker.topics.TopicSetup;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** Prepares a workload on worker 0: checks its client settings, and creates or finds topics that suit the load. */
final class TopicPreparation {
    private final WorkerContext worker;
    private final WorkloadBarrier barrier;
    private final Workload workload;
    private final ClientSettings settings;
    private final Supplier<Admin> admin;
    private final ClientConfig producer;

    private final TopicSetup topics;
    private final @Nullable Payloads payloads;
    private final ProducerLimits limits;

    /** Throws if the workload cannot run. It creates nothing. */
    TopicPreparation(
            WorkloadBarrier barrier,
            ClientSettings settings,
            Supplier<Admin> admin,
            @Nullable Payloads payloads,
            Waiter waiter) {
        this.worker = barrier.worker();
        this.barrier = barrier;
        this.workload = barrier.workload();
        this.settings = settings;
        this.admin = admin;
        this.payloads = payloads;
        this.producer = ClientConfig.effective(settings.effectiveProducerConfig(workload));
        this.topics = new TopicSetup(admin.get(), workload, waiter);
        this.limits = new ProducerLimits(workload, producer, payloads == null ? 0 : payloads.largest());
        settings.warnings(workload).forEach(barrier::warn);
        refuseIf(limits.refusedByProducer(), Reason.InvalidSpec);
        if (workload.isShare()) {
            ShareGroups.requireEnabled(admin.get(), waiter);
        }
    }

    TopicSetup topics() {
        return topics;
    }

    /** Call this only once the driver has recorded the topics' names in the status, for clean-up. */
    TopicLayout create(@Nullable TopicLayout source) {
        topics.create(throttled -> {
            worker.status().setBlocker(throttled);
            worker.status().warn(throttled);
        });
        List<TopicLayout.Topic> found = topics.describe();
        TopicLayout layout = new TopicLayout(
                requireNonNull(worker.peerServer()).address(),
                found,
                workload.hasProducers() ? producer.acks() : null,
                largestRecord(found),
                source,
                null);
        for (TopicLayout.Topic topic : workload.hasProducers() ? found : List.<TopicLayout.Topic>of()) {
            refuseIf(
                    limits.refusedByTopic("topic " + topic.name(), topic.compacted(), topic.maxMessageBytes()),
                    Reason.TopicUnsuitable);
        }
        refuseIf(
                new ResourceEstimate(workload, worker.run().workers())
                        .tooLarge(layout.partitions())
                        .map(why -> new Problem("spec.topic.existing", null, why)),
                Reason.InvalidSpec);
        limits.bufferTooSmall(layout.partitions()).ifPresent(barrier::warn);
        int partitions = requireNonNullElse(source, layout).partitions();
        if (!workload.isShare()
                && workload.consumers().groups() > 0
                && workload.consumers().perGroup() > partitions) {
            barrier.warn(
                    Notice.of(
                            Reason.IdleConsumers,
                            "Each group has " + workload.consumers().perGroup() + " consumers for " + partitions
                                    + " partitions, so some read nothing. Lower consumers.perGroup, or raise topic.partitions"));
        }
        return layout;
    }

    /** The default {@code max.poll.records} depends on this size, as KafkaConsumer decompresses a poll at once. */
    private @Nullable Integer largestRecord(List<TopicLayout.Topic> found) {
        if (payloads != null) {
            return payloads.largest();
        }
        Partitions partitions = new Partitions(new TopicLayout(null, found, null, null, null, null));
        return workload.hasGroups()
                ? new LogInspector(admin, settings, workload, partitions).largestOfFirstRecords()
                : null;
    }

    private static void refuseIf(Optional<Problem> problem, Reason reason) {
        if (problem.isPresent()) {
            throw new WorkerException(reason, problem.get().toString());
        }
    }
}
