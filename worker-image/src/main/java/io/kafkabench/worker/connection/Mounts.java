package io.kafkabench.worker.connection;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.text.TextFiles;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Reads the Secrets and ConfigMaps that are mounted for a worker, each as a folder of files. */
public record Mounts(Path root) {

    Path secretFile(SecretKeyRef ref) {
        return find(ConfigMapKeys.SECRETS, "Secret", ref.name(), ref.key(), Reason.SecretMissing);
    }

    byte[] secret(SecretKeyRef ref) {
        return read(secretFile(ref), Reason.SecretMissing);
    }

    String secretText(SecretKeyRef ref) {
        return TextFiles.decode(secret(ref))
                .orElseThrow(
                        () -> new WorkerException(
                                Reason.InvalidClientConfig,
                                "Key " + ref.key() + " of Secret " + ref.name()
                                        + " is not UTF-8 text. Save it as UTF-8. A JKS or PKCS#12 store must be named by a client file in kafka.configSecret"));
    }

    /** While Strimzi replaces a CA's key, the brokers still use the old certificate, which it keeps as ca-DATE.crt. */
    Stream<SecretKeyRef> withEarlierCertificates(SecretKeyRef ref) {
        return Stream.concat(
                Stream.of(ref),
                Arrays.stream(requireNonNullElse(
                                requireNonNull(secretFile(ref).getParent())
                                        .toFile()
                                        .list(),
                                new String[0]))
                        .filter(key -> ref.name().endsWith("-cluster-ca-cert")
                                && ref.key().equals("ca.crt")
                                && key.matches("ca-\\d{4}-.*\\.crt"))
                        .sorted()
                        .map(key -> new SecretKeyRef(ref.name(), key)));
    }

    public byte[] configMap(String name, String key) {
        return read(
                find(ConfigMapKeys.CONFIG_MAPS, "ConfigMap", name, key, Reason.RecordFileUnusable),
                Reason.RecordFileUnusable);
    }

    /** Reports a missing Secret or ConfigMap. The volumes are optional, or the pod would just stay Pending. */
    private Path find(String folder, String kind, String name, String key, Reason reason) {
        Path directory = root.resolve(folder).resolve(name);
        if (Files.isRegularFile(directory.resolve(key))) {
            return directory.resolve(key);
        }
        List<String> keys = Arrays.stream(requireNonNullElse(directory.toFile().list(), new String[0]))
                .filter(file -> !file.startsWith(".."))
                .sorted()
                .toList();
        throw new WorkerException(
                reason,
                keys.isEmpty()
                        ? kind + " " + name + " is missing or empty. Create it beside the benchmark, with the key "
                                + key
                        : kind + " " + name + " has no key " + key + "; it has " + String.join(", ", keys));
    }

    private static byte[] read(Path file, Reason reason) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new WorkerException(reason, "Cannot read " + file + ": " + e);
        }
    }
}
