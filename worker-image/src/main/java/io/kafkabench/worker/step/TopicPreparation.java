package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.ClientConfig;
import io.kafkabench.core.plan.ProducerLimits;
import io.kafkabench.core.plan.ResourceEstimate;
import io.kafkabench.core.plan.WorkingPlan;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.core.spec.Problem;
import io.kafkabench.protocol.RunPlan;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.WorkerException;
import io.kafkabench.worker.topics.LogInspector;
import io.kafkabench.worker.topics.Partitions;
import io.kafkabench.worker.topics.TopicSetup;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** Prepares a step on worker 0: validates the client settings, and creates or finds topics that suit the load. */
final class TopicPreparation {
    private final WorkerContext worker;
    private final WorkingPlan plan;
    private final Workload workload;
    private final ClientSettings settings;
    private final Supplier<Admin> admin;
    private final ClientConfig producer;

    /** The operator does not use Kafka's classes, so the first step validates the settings of all steps here. */
    TopicPreparation(WorkerContext worker, WorkingPlan plan, ClientSettings settings, Supplier<Admin> admin) {
        this.worker = worker;
        this.plan = plan;
        this.workload = plan.workload();
        this.settings = settings;
        this.admin = admin;
        this.producer = ClientConfig.effective(settings.effectiveProducerConfig(workload));
        settings.warnings(workload).forEach(worker.status()::warn);
        RunPlan.ClientConfigs all = worker.run().clientConfigs();
        if (plan.index() == 0 && all != null) {
            settings.validate(all);
        }
    }

    /** {@code awaitPermission} returns once the driver has recorded the topics' names in the status, for clean-up. */
    TopicLayout prepare(TopicSetup topics, @Nullable Payloads payloads, Runnable awaitPermission) {
        ProducerLimits limits = new ProducerLimits(workload, producer, payloads == null ? 0 : payloads.largest());
        refuseIf(limits.refusedByProducer(), Reason.InvalidSpec);
        awaitPermission.run();
        topics.requireNamesFree();
        worker.status().setOwned(plan.objectsToDelete());
        topics.create(throttled -> {
            worker.status().setBlocker(throttled);
            worker.status().warn(throttled);
        });
        List<TopicLayout.Topic> found = topics.describe();
        TopicLayout layout = new TopicLayout(
                requireNonNull(worker.peerServer()).address(),
                found,
                workload.hasProducers() ? producer.acks() : null,
                largestRecord(found, payloads));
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
        limits.bufferTooSmall(layout.partitions()).ifPresent(worker.status()::warn);
        if (workload.consumers().groups() > 0 && workload.consumers().perGroup() > layout.partitions()) {
            worker.status()
                    .warn(
                            Notice.of(
                                    Reason.IdleConsumers,
                                    "Each group has " + workload.consumers().perGroup() + " consumers for "
                                            + layout.partitions()
                                            + " partitions, so some read nothing. Lower consumers.perGroup, or raise topic.partitions"));
        }
        return layout;
    }

    /** The default {@code max.poll.records} depends on this size, as KafkaConsumer decompresses a poll at once. */
    private @Nullable Integer largestRecord(List<TopicLayout.Topic> topics, @Nullable Payloads payloads) {
        if (payloads != null) {
            return payloads.largest();
        }
        Partitions partitions = new Partitions(new TopicLayout(null, topics, null, null));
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
