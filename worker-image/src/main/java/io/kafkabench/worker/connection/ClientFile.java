package io.kafkabench.worker.connection;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.client.ReservedConfigs;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.text.CredentialDetector;
import io.kafkabench.protocol.text.TextFiles;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a client properties file, and removes the settings that are for other tools or that kafkabench sets. */
final class ClientFile {
    private static final Pattern OTHER_TOOLS = Pattern.compile("(schema\\.registry|basic\\.auth|bearer\\.auth)\\..*");

    /** Maps the settings of librdkafka that a connection depends on to what Kafka's Java clients need in their place. */
    private static final Map<String, String> LIBRDKAFKA = new TreeMap<>(Map.of(
            "sasl.username",
            "sasl.jaas.config",
            "sasl.password",
            "sasl.jaas.config",
            "sasl.mechanisms",
            "sasl.mechanism",
            "ssl.ca.location",
            "ssl.truststore.type",
            "ssl.certificate.location",
            "ssl.keystore.type",
            "metadata.broker.list",
            "bootstrap.servers"));

    private ClientFile() {}

    /** Throws if the file relies on the names of librdkafka, which the Java clients would ignore. */
    static void refuseOtherLibraries(Set<String> inFile, Map<String, String> effective) {
        List<String> found = LIBRDKAFKA.entrySet().stream()
                .filter(key -> inFile.contains(key.getKey())
                        && !effective.containsKey(key.getValue())
                        && !effective.containsKey(key.getValue().replace(".type", ".location")))
                .map(Map.Entry::getKey)
                .toList();
        if (!found.isEmpty()) {
            throw new WorkerException(
                    Reason.InvalidClientConfig,
                    "The client file sets " + String.join(", ", found)
                            + ", which are librdkafka's names, and Kafka's Java clients ignore them. Use a file for Java clients, with sasl.mechanism, sasl.jaas.config and ssl.truststore.location, or set kafka.sasl and kafka.tls");
        }
    }

    /** Returns every setting in the file, with the values of its config providers filled in. */
    static Map<String, String> all(SecretKeyRef ref, Mounts mounts) {
        Map<String, String> settings;
        try {
            settings = TextFiles.properties(mounts.secretText(ref));
        } catch (IllegalArgumentException e) {
            throw new WorkerException(
                    Reason.InvalidClientConfig,
                    "The client file " + ref.key()
                            + " has a backslash and a u that start no Unicode escape. Write each backslash twice");
        }
        ConfigProviders.resolve(
                settings, realFolder(mounts.secretFile(ref)), System.getenv(ConfigMapKeys.OWN_VARIABLES));
        settings.forEach((key, value) -> {
            if (CredentialDetector.isKey(key)) {
                LogRedactor.remember(value);
            }
        });
        return settings;
    }

    /** Returns the settings for Kafka's clients. Those of the partitioner stay, since only some workloads ignore them. */
    static Map<String, String> read(SecretKeyRef ref, Mounts mounts, List<Finding> warnings) {
        Map<String, String> settings = all(ref, mounts);
        settings.keySet().removeIf(key -> OTHER_TOOLS.matcher(key).matches());
        List<String> owned = settings.keySet().stream()
                .filter(key ->
                        ReservedConfigs.whyReserved(key).isPresent() && !ReservedConfigs.isPartitionerSetting(key))
                .toList();
        if (!owned.isEmpty()) {
            owned.forEach(settings::remove);
            warnings.add(new Finding(
                    Reason.SettingIgnored,
                    "The client file sets " + String.join(", ", owned) + ", which kafkabench sets itself",
                    "Remove them to stop this warning"));
        }
        return settings;
    }

    /** Points the trust and key store paths, written for another machine, at the files beside the client file. */
    static void locateStores(Map<String, String> settings, SecretKeyRef ref, Mounts mounts) {
        for (String key : List.of("ssl.truststore.location", "ssl.keystore.location")) {
            String written = settings.get(key);
            if (written != null) {
                String name = written.substring(written.lastIndexOf('/') + 1);
                Path folder = realFolder(mounts.secretFile(ref));
                settings.put(
                        key,
                        Stream.of(folder.resolve(written), folder.resolve(name), Path.of(written))
                                .filter(Files::isRegularFile)
                                .findFirst()
                                .orElseThrow(() -> new WorkerException(
                                        Reason.SecretMissing,
                                        key + " names " + name
                                                + ", which is not beside the client file. Add it to Secret "
                                                + ref.name() + " under that key"))
                                .toString());
            }
        }
    }

    private static Path realFolder(Path file) {
        try {
            return requireNonNull(file.toRealPath().getParent());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
