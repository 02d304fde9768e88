package io.kafkabench.worker.topics;

import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.NameRanges;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DeleteTopicsOptions;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.ThrottlingQuotaExceededException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Deletes a run's own topics, groups and subjects by their exact names, and retries while the errors are temporary. */
public final class Deletion {
    /** This is short enough that the outcome is reported before the driver's deadline for clean-up. */
    public static final Duration TIMEOUT = RunPlan.CLEAN_UP_DEADLINE.minusSeconds(25);

    private static final Duration RETRY_DELAY = Duration.ofMillis(200);
    private static final Duration SLOW = Duration.ofSeconds(10);
    private static final Duration GROUPS_FIRST = Duration.ofSeconds(5);
    private static final int MAX_LISTED = 8;

    private final Admin admin;
    private final BooleanSupplier expired;
    private final Consumer<Finding> waiting;
    private final long slowFrom = Waiter.in(SLOW);
    private boolean throttled;
    private @Nullable KafkaException cause;

    private Deletion(Admin admin, BooleanSupplier expired, Consumer<Finding> waiting) {
        this.admin = admin;
        this.expired = expired;
        this.waiting = waiting;
    }

    /** Deletes the objects on behalf of a lost worker 0, and returns those that are left. */
    public static Leftovers run(Connection connection, Mounts mounts, KafkaObjects objects, Duration timeout) {
        long deadline = Waiter.in(timeout);
        try {
            return run(
                    new ClientSettings(connection, mounts),
                    objects,
                    () -> System.nanoTime() - deadline > 0,
                    notice -> {});
        } catch (WorkerException e) {
            return Leftovers.of(objects, e.getMessage());
        }
    }

    /** Tries until {@code expired} is true, and returns what is left. {@code waiting} is told the cause of a delay. */
    public static Leftovers run(
            ClientSettings settings, KafkaObjects objects, BooleanSupplier expired, Consumer<Finding> waiting) {
        // A quota throttles the whole connection, so groups and topics each use their own client.
        CompletableFuture<Leftovers> groups = CompletableFuture.supplyAsync(
                () -> delete(settings, new KafkaObjects(List.of(), objects.groups()), expired, waiting),
                work -> Threads.start("delete-groups", work));
        CompletableFuture<Leftovers> subjects = CompletableFuture.supplyAsync(
                () -> SubjectDeletion.run(settings, objects, expired), work -> Threads.start("delete-subjects", work));
        // Kafka cannot delete a share group whose topic has just gone, so the groups get a head start.
        Waiter.UNSTOPPABLE.until(
                () -> groups.isDone() || expired.getAsBoolean(), Waiter.in(GROUPS_FIRST), Duration.ofMillis(2));
        Leftovers topics = delete(settings, new KafkaObjects(objects.topics(), List.of()), expired, waiting);
        return topics.plus(groups.join()).plus(subjects.join());
    }

    /** {@code objects} holds either topics or groups, not both. */
    private static Leftovers delete(
            ClientSettings settings, KafkaObjects objects, BooleanSupplier expired, Consumer<Finding> waiting) {
        if (objects.hasNone()) {
            return Leftovers.NONE;
        }
        Admin admin;
        try {
            admin = Admin.create(settings.admin());
        } catch (KafkaException e) {
            return Leftovers.of(objects, LogRedactor.scrub(ErrorClassifier.of(e).message()));
        }
        try {
            Deletion deletion = new Deletion(admin, expired, waiting);
            List<String> topics = deletion.untilDeleted(
                    objects.topics(), deletion::deleteTopics, UnknownTopicOrPartitionException.class);
            List<String> groups =
                    deletion.untilDeleted(objects.groups(), deletion::deleteGroups, GroupIdNotFoundException.class);
            return topics.isEmpty() && groups.isEmpty()
                    ? Leftovers.NONE
                    : Leftovers.of(new KafkaObjects(topics, groups), deletion.explain());
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private Map<String, KafkaFuture<Void>> deleteTopics(Collection<String> names) {
        return admin.deleteTopics(names, new DeleteTopicsOptions().retryOnQuotaViolation(false))
                .topicNameValues();
    }

    private Map<String, KafkaFuture<Void>> deleteGroups(Collection<String> names) {
        return admin.deleteConsumerGroups(names).deletedGroups();
    }

    /** Returns the names that were not deleted or, if there are too many to list, all the name ranges. Only the error {@code gone} shows that one does not exist. */
    private List<String> untilDeleted(
            List<String> ranges,
            Function<Collection<String>, Map<String, KafkaFuture<Void>>> request,
            Class<? extends KafkaException> gone) {
        Set<String> pending = new TreeSet<>(NameRanges.expand(ranges));
        Set<String> left = new TreeSet<>(pending);
        while (!pending.isEmpty() && !expired.getAsBoolean()) {
            Duration delay = RETRY_DELAY;
            for (var call : request.apply(List.copyOf(pending)).entrySet()) {
                KafkaException failure = failure(call.getValue());
                if (failure == null || gone.isInstance(failure)) {
                    pending.remove(call.getKey());
                    left.remove(call.getKey());
                    continue;
                }
                // Keep an earlier error, because it explains more than the timeout that followed it.
                cause = cause != null && failure instanceof TimeoutException ? cause : failure;
                if (failure instanceof ThrottlingQuotaExceededException quota) {
                    throttled = true;
                    waiting.accept(ControllerQuota.waitingTo("delete"));
                    delay = ControllerQuota.delay(quota);
                } else if (failure instanceof GroupNotEmptyException) {
                    // A dead worker's consumers stay members until their sessions expire.
                    failure(admin.removeMembersFromConsumerGroup(
                                    call.getKey(), new RemoveMembersFromConsumerGroupOptions())
                            .all());
                } else if (!(failure instanceof RetriableException)) {
                    pending.remove(call.getKey());
                }
            }
            await(pending::isEmpty, delay);
        }
        return left.size() <= MAX_LISTED ? List.copyOf(left) : ranges;
    }

    private @Nullable KafkaException failure(Future<?> call) {
        await(call::isDone, Duration.ofDays(1));
        try {
            Waiter.UNSTOPPABLE.get(call, System.nanoTime());
            return null;
        } catch (KafkaException e) {
            return e;
        }
    }

    private void await(BooleanSupplier done, Duration timeout) {
        Waiter.UNSTOPPABLE.until(
                () -> {
                    if (!throttled && System.nanoTime() - slowFrom > 0) {
                        waiting.accept(new Finding(
                                Reason.Draining, "Waiting for Kafka to delete the step's topics and groups"));
                    }
                    return done.getAsBoolean() || expired.getAsBoolean();
                },
                Waiter.in(timeout));
    }

    private String explain() {
        if (cause == null || cause instanceof TimeoutException) {
            return "Kafka did not answer in time";
        }
        String message = LogRedactor.scrub(ErrorClassifier.message(cause));
        return "Kafka said: " + cause.getClass().getSimpleName().replaceFirst("Exception$", "") + ": "
                + message.substring(0, Math.min(message.length(), 200))
                + (cause instanceof ThrottlingQuotaExceededException ? " (controller_mutation_rate)" : "");
    }
}
