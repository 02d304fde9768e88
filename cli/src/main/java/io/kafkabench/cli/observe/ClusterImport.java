package io.kafkabench.cli.observe;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.status.Notice;
import io.kafkabench.cli.input.InputFiles;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.cli.process.ScratchFolder;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.ConnectionCheck;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.engine.batch.MetadataProbe;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Connects to a cluster as a worker would, observes it, and returns its load as a KafkaBenchmark. */
public final class ClusterImport {
    private static final String SECRET = "command-config";

    private final String servers;
    private final @Nullable String clientFile;

    /** {@code servers} may be null if the client file names them. */
    public ClusterImport(@Nullable String servers, @Nullable String clientFile) {
        Map<String, String> fromFile = clientFile == null ? Map.of() : InputFiles.properties(clientFile);
        this.servers = servers != null ? servers : fromFile.getOrDefault("bootstrap.servers", "");
        this.clientFile = clientFile;
        if (this.servers.isBlank()) {
            throw new BadInputException(
                    "import cluster needs --bootstrap-server, or a --command-config file with bootstrap.servers");
        }
        if (clientFile != null && !Files.isRegularFile(Path.of(clientFile))) {
            throw new BadInputException("--command-config must be a regular file, and not a pipe");
        }
    }

    /** Returns the resource as YAML. {@code progress} gets lines for the user, ending with any notes. */
    public String observe(Pattern topics, Duration length, Consumer<String> progress) throws IOException {
        Connection connection = connection();
        Observer.Observation observation;
        try {
            ClientSettings settings = settings(connection);
            progress.accept("Connecting to " + servers);
            new ConnectionCheck(settings, MetadataProbe::advertisedBrokers).check(Waiter.UNSTOPPABLE);
            Admin admin = Admin.create(settings.admin());
            try {
                observation =
                        new Observer(new ClusterReader(admin), settings.inspector(), progress).observe(topics, length);
            } finally {
                admin.close(Duration.ZERO);
            }
        } catch (WorkerException | KafkaException e) {
            throw explain(ErrorClassifier.of(e));
        }
        ObservedBenchmark benchmark = new ObservedBenchmark(observation, servers);
        benchmark.notes().forEach(note -> progress.accept("note: " + note));
        return benchmark.yaml();
    }

    private Connection connection() {
        ObjectNode spec = JsonNodeFactory.instance.objectNode();
        ObjectNode kafka = spec.putObject("kafka").put("bootstrapServers", servers);
        if (clientFile != null) {
            kafka.putObject("configSecret").put("name", SECRET);
        }
        try {
            return RunPlanner.preview(spec).plan(0).targets().get(0).connection();
        } catch (InvalidSpecException e) {
            throw new BadInputException(
                    e.problems().get(0).toString().replace("spec.kafka.bootstrapServers", "--bootstrap-server"));
        }
    }

    /** Lays the client file out as a mounted Secret. It is a link, so that key stores are found beside the real file. */
    private ClientSettings settings(Connection connection) throws IOException {
        try (ScratchFolder scratch = ScratchFolder.create()) {
            if (clientFile != null) {
                Path secret = Files.createDirectories(
                        scratch.path().resolve(ConfigMapKeys.SECRETS).resolve(SECRET));
                Files.createSymbolicLink(
                        secret.resolve("client.properties"), Path.of(clientFile).toAbsolutePath());
            }
            return new ClientSettings(connection, new Mounts(scratch.path()));
        }
    }

    private static CannotRunException explain(Notice notice) {
        return new CannotRunException(notice.reason() + ": " + LogRedactor.scrub(notice.message())
                + (notice.message().matches("(?s).*kafka\\.(tls|sasl).*")
                        ? "\nWith import cluster, TLS and SASL settings go in the --command-config file"
                        : ""));
    }
}
