package io.kafkabench.worker.step;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.ConnectionCheck;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.engine.batch.MetadataProbe;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Holds the settings for one Kafka cluster, and an admin client that is created when it is first needed. Thread-safe. */
final class KafkaAccess implements AutoCloseable {
    private final ClientSettings settings;
    private @Nullable Admin admin;
    private @Nullable Admin watcher;

    KafkaAccess(ClientSettings settings) {
        this.settings = settings;
    }

    /** Connects to a cluster that the run only reads from. A fault names the {@code field} that describes it. */
    static KafkaAccess second(String field, ClientSettings first, Connection connection, Mounts mounts, Waiter waiter) {
        try {
            KafkaAccess access = new KafkaAccess(first.alongWith(connection, mounts));
            access.check(waiter);
            return access;
        } catch (WorkerException | KafkaException e) {
            Notice cause = ErrorClassifier.of(e);
            throw new WorkerException(Reason.valueOf(cause.reason()), "In " + field + ": " + cause.message());
        }
    }

    ClientSettings settings() {
        return settings;
    }

    ConnectionCheck.Brokers check(Waiter waiter) {
        return new ConnectionCheck(settings, MetadataProbe::advertisedBrokers).check(waiter);
    }

    synchronized Admin admin() {
        if (admin == null) {
            admin = Admin.create(settings.admin());
        }
        return admin;
    }

    /** A broker answers a connection's requests in turn, and may never answer one about a deleted topic. So the watch has its own. */
    synchronized Admin watcher() {
        if (watcher == null) {
            watcher = Admin.create(settings.admin());
        }
        return watcher;
    }

    @Override
    public synchronized void close() {
        Stream.of(admin, watcher).filter(Objects::nonNull).forEach(open -> open.close(Duration.ZERO));
    }
}
