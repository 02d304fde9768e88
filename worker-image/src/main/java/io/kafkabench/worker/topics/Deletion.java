package io.kafkabench.worker.topics;

import io.kafkabench.api.plan.Connection;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.NameRanges;
import io.kafkabench.worker.FaultException;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.connect.ClientSettings;
import io.kafkabench.worker.connect.Mounts;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Deletes a run's own topics and groups, by their exact names. */
public final class Deletion {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private final Admin admin;
    private final long deadline = Waiter.in(PATIENCE);

    private Deletion(Admin admin) {
        this.admin = admin;
    }

    /** For whoever stands in for worker 0. Returns what is left. */
    public static KafkaObjects run(Connection connection, Mounts mounts, KafkaObjects objects) {
        try {
            return run(new ClientSettings(connection, mounts), objects);
        } catch (FaultException e) {
            return objects;
        }
    }

    /** Returns what is left. */
    public static KafkaObjects run(ClientSettings settings, KafkaObjects objects) {
        if (objects.hasNone()) {
            return objects;
        }
        Admin admin;
        try {
            admin = Admin.create(settings.admin());
        } catch (KafkaException e) {
            return objects;
        }
        try {
            Deletion deletion = new Deletion(admin);
            boolean topicsGone = deletion.topics(NameRanges.expand(objects.topics()));
            boolean groupsGone = deletion.groups(NameRanges.expand(objects.groups()));
            return new KafkaObjects(
                    topicsGone ? List.of() : objects.topics(), groupsGone ? List.of() : objects.groups());
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private boolean topics(List<String> names) {
        return admin.deleteTopics(names).topicNameValues().values().stream().allMatch(deleted -> {
            KafkaException failure = failure(deleted);
            return failure == null || failure instanceof UnknownTopicOrPartitionException;
        });
    }

    /** A dead worker's consumers stay members until their sessions expire, so they are put out first. */
    private boolean groups(List<String> names) {
        Set<String> left = new HashSet<>(names);
        boolean refused = false;
        while (!left.isEmpty() && System.nanoTime() - deadline < 0) {
            for (var deleted : admin.deleteConsumerGroups(List.copyOf(left))
                    .deletedGroups()
                    .entrySet()) {
                KafkaException failure = failure(deleted.getValue());
                if (failure instanceof GroupNotEmptyException) {
                    failure(admin.removeMembersFromConsumerGroup(
                                    deleted.getKey(), new RemoveMembersFromConsumerGroupOptions())
                            .all());
                } else if (!(failure instanceof RetriableException)) {
                    left.remove(deleted.getKey());
                    refused |= failure != null && !(failure instanceof GroupIdNotFoundException);
                }
            }
            Waiter.UNSTOPPABLE.until(left::isEmpty, Waiter.in(Duration.ofMillis(100)));
        }
        return left.isEmpty() && !refused;
    }

    private @Nullable KafkaException failure(Future<?> call) {
        try {
            Waiter.UNSTOPPABLE.get(call, deadline);
            return null;
        } catch (KafkaException e) {
            return e;
        }
    }
}
