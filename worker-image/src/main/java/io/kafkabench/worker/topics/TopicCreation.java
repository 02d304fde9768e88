package io.kafkabench.worker.topics;

import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.TopicPlan;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreatePartitionsOptions;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.ThrottlingQuotaExceededException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/** Creates a workload's topics on worker 0. It does nothing for existing topics. */
public record TopicCreation(Admin admin, TopicPlan plan, Waiter waiter) {
    /** Throws if a topic to be created exists already, because it then belongs to someone else, whatever its name. */
    public void requireNamesFree() {
        if (!plan.owned()) {
            return;
        }
        long deadline = Waiter.in(TopicSetup.REQUEST_TIMEOUT);
        admin.describeTopics(plan.eachName()).topicNameValues().forEach((name, description) -> {
            try {
                waiter.get(description, deadline);
            } catch (UnknownTopicOrPartitionException free) {
                return;
            }
            throw new WorkerException(
                    Reason.TopicExists,
                    "Topic " + name
                            + " exists already and is not this run's, so it was left alone. Change spec.rerun to get a new name");
        });
    }

    /** Creates the topics. If a quota applies, it tells {@code throttled} and waits, up to the start timeout. */
    public void create(Optional<PlacedTopics> placed, Consumer<Finding> throttled) {
        if (!plan.owned()) {
            return;
        }
        List<NewTopic> wanted = plan.eachName().stream()
                .map(name -> placed.map(where -> where.newTopic(name))
                        .orElseGet(() -> new NewTopic(
                                name,
                                Optional.ofNullable(plan.partitions()),
                                Optional.ofNullable(plan.replicationFactor()).map(Integer::shortValue)))
                        .configs(plan.config()))
                .toList();
        for (NewTopic topic : wanted) {
            try {
                create(topic, throttled);
            } catch (RetriableException | AuthenticationException e) {
                throw e;
            } catch (ApiException e) {
                boolean tooOld = e instanceof UnsupportedVersionException && plan.replicationFactor() == null;
                throw new WorkerException(
                        Reason.TopicCreationRefused,
                        "Kafka refused to create " + topic.name() + ": " + ErrorClassifier.message(e)
                                + (placed.isPresent()
                                        ? ". If this service does not let its users place replicas, leave out topic.placement, and compare clusters of several sizes as variants"
                                        : tooOld
                                                ? ". Brokers before 2.4 need topic.replicationFactor"
                                                : ". Change spec.topic, or name a topic of your own in topic.existing"));
            }
        }
    }

    private void create(NewTopic topic, Consumer<Finding> throttled) {
        try {
            withinQuota(
                    () -> admin.createTopics(List.of(topic), new CreateTopicsOptions().retryOnQuotaViolation(false))
                            .all(),
                    throttled);
        } catch (TopicExistsException ours) {
            // The name was free a moment ago, so the client has retried a request that had succeeded.
        } catch (PolicyViolationException e) {
            if (!ErrorClassifier.message(e).contains("excessively large batch") || topic.numPartitions() < 2) {
                throw e;
            }
            // The controller counts the topic and its settings toward its limit of 10,000, so create it in two halves.
            create(
                    new NewTopic(topic.name(), topic.numPartitions() / 2, topic.replicationFactor())
                            .configs(topic.configs()),
                    throttled);
            withinQuota(
                    () -> admin.createPartitions(
                                    Map.of(topic.name(), NewPartitions.increaseTo(topic.numPartitions())),
                                    new CreatePartitionsOptions().retryOnQuotaViolation(false))
                            .all(),
                    throttled);
        }
    }

    private void withinQuota(Supplier<KafkaFuture<Void>> request, Consumer<Finding> throttled) {
        while (true) {
            try {
                waiter.get(request.get(), TopicSetup.deadline(plan));
                return;
            } catch (ThrottlingQuotaExceededException e) {
                throttled.accept(ControllerQuota.waitingTo("create"));
                waiter.pause(ControllerQuota.delay(e));
            }
        }
    }
}
