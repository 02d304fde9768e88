package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.Release;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;

/** Lists the versions of the software that a result was measured with. */
final class Versions {
    private Versions() {}

    static Map<String, String> all() {
        Properties kafka = new Properties();
        try (InputStream in = requireNonNull(Admin.class.getResourceAsStream("/kafka/kafka-version.properties"))) {
            kafka.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Map.of(
                "kafkabench",
                Release.VERSION,
                "kafka-clients",
                kafka.getProperty("version"),
                "java",
                Runtime.version().toString(),
                "os",
                System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    }
}
