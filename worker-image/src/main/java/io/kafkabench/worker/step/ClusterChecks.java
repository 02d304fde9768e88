package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import io.kafkabench.worker.topics.Replicas;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;

/** Holds the checks of a whole cluster that worker 0 makes before a step. */
record ClusterChecks(WorkerContext worker, Waiter waiter) {
    /** Every cluster is reached before the first step, so that a bad one costs no load, and the run holds only the queues of clusters that it may use. */
    void reachAll(Supplier<String> zone) {
        worker.status()
                .setClusterIds(worker.run().targets().stream()
                        .map(target -> {
                            try (KafkaAccess access =
                                    new KafkaAccess(new ClientSettings(target.connection(), worker.mounts(), zone))) {
                                return requireNonNullElse(access.check(waiter).clusterId(), "");
                            } catch (WorkerException | KafkaException e) {
                                Notice cause = ErrorClassifier.of(e);
                                throw new WorkerException(
                                        Reason.valueOf(cause.reason()), target.about(cause.message()));
                            }
                        })
                        .toList());
    }

    /** After the brokers have changed, their replicas may still be catching up. */
    void awaitReplicas(KafkaAccess kafka) {
        kafka.check(waiter);
        Replicas.await(kafka.admin(), waiter, worker.target().settleTimeout(), worker.status()::setBlocker);
        worker.status().setBlocker(null);
    }

    void warnIfDegraded(KafkaAccess kafka) {
        Replicas.read(kafka.admin(), waiter)
                .flatMap(Replicas::problem)
                .ifPresent(problem -> worker.status()
                        .warn(new Finding(
                                Reason.ClusterDegraded,
                                "The cluster was degraded when the step began, and was measured as it was: "
                                        + problem)));
    }
}
