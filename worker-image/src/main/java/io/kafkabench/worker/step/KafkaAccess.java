package io.kafkabench.worker.step;

import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.ConnectionCheck;
import io.kafkabench.worker.engine.batch.MetadataProbe;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** Holds the settings for one Kafka cluster, and an admin client that is created when it is first needed. Thread-safe. */
final class KafkaAccess implements AutoCloseable {
    private final ClientSettings settings;
    private @Nullable Admin admin;

    KafkaAccess(ClientSettings settings) {
        this.settings = settings;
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

    @Override
    public synchronized void close() {
        Optional.ofNullable(admin).ifPresent(open -> open.close(Duration.ZERO));
    }
}
