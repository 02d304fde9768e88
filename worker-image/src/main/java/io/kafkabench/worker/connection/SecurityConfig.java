package io.kafkabench.worker.connection;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.spec.SaslMechanism;
import io.kafkabench.api.spec.SaslSpec;
import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.WorkerException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Turns {@code kafka.tls} and {@code kafka.sasl} into client settings, which override those of the client file. */
final class SecurityConfig {
    private static final byte KEYTAB_MAGIC = 5;

    private final Mounts mounts;
    private final Map<String, String> settings;

    private SecurityConfig(Mounts mounts, Map<String, String> settings) {
        this.mounts = mounts;
        this.settings = settings;
    }

    static void apply(Connection connection, Mounts mounts, Map<String, String> settings) {
        SecurityConfig config = new SecurityConfig(mounts, settings);
        SaslSpec sasl = connection.sasl();
        if (connection.tls() != null) {
            config.tls(connection.tls());
        }
        if (sasl != null) {
            config.sasl(sasl);
        }
        if (connection.tls() != null || sasl != null) {
            String inFile = settings.getOrDefault("security.protocol", "").toUpperCase(Locale.ROOT);
            boolean encrypted = connection.tls() != null
                    || inFile.endsWith("SSL")
                    || (sasl != null && sasl.mechanism() == SaslMechanism.AWS_MSK_IAM);
            settings.put(
                    "security.protocol",
                    (sasl != null || inFile.startsWith("SASL") ? "SASL_" : "") + (encrypted ? "SSL" : "PLAINTEXT"));
        }
    }

    private void tls(Connection.Tls tls) {
        if (!tls.trusted().isEmpty()) {
            settings.keySet().removeIf(key -> key.startsWith("ssl.truststore."));
            settings.put("ssl.truststore.type", "PEM");
            settings.put(
                    "ssl.truststore.certificates",
                    tls.trusted().stream()
                            .flatMap(mounts::withEarlierCertificates)
                            .map(this::certificates)
                            .collect(joining("\n")));
        }
        SecretKeyRef key = tls.privateKey();
        if (tls.certificate() != null && key != null) {
            settings.keySet().removeIf(name -> name.startsWith("ssl.keystore.") || name.equals("ssl.key.password"));
            settings.put("ssl.keystore.type", "PEM");
            settings.put("ssl.keystore.certificate.chain", certificates(tls.certificate()));
            settings.put(
                    "ssl.keystore.key",
                    PemKeys.toPkcs8(mounts.secretText(key))
                            .orElseThrow(() -> unusable(key, "an unencrypted PEM private key")));
        }
    }

    private void sasl(SaslSpec sasl) {
        settings.keySet().removeIf(key -> key.startsWith("sasl."));
        settings.put("sasl.mechanism", sasl.mechanism().kafkaName());
        String username = requireNonNullElse(sasl.username(), "");
        String password = sasl.passwordSecret() == null
                ? ""
                : mounts.secretText(sasl.passwordSecret()).replaceFirst("[\r\n]+\\z", "");
        LogRedactor.remember(password);
        String login = " required username=" + quote(username) + " password=" + quote(password) + ";";
        switch (sasl.mechanism()) {
            case PLAIN ->
                settings.put("sasl.jaas.config", "org.apache.kafka.common.security.plain.PlainLoginModule" + login);
            case SCRAM_SHA_256, SCRAM_SHA_512 ->
                settings.put("sasl.jaas.config", "org.apache.kafka.common.security.scram.ScramLoginModule" + login);
            case OAUTHBEARER -> {
                settings.put(
                        "sasl.jaas.config",
                        "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required;");
                settings.put(
                        "sasl.login.callback.handler.class",
                        "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler");
                settings.put(ClientSettings.TOKEN_URL, requireNonNull(sasl.tokenUrl()));
                settings.put("sasl.oauthbearer.client.credentials.client.id", username);
                settings.put("sasl.oauthbearer.client.credentials.client.secret", password);
                Optional.ofNullable(sasl.scope()).ifPresent(scope -> settings.put("sasl.oauthbearer.scope", scope));
            }
            case GSSAPI -> kerberos(sasl, username);
            case AWS_MSK_IAM -> {
                settings.put("sasl.jaas.config", "software.amazon.msk.auth.iam.IAMLoginModule required;");
                settings.put(
                        "sasl.client.callback.handler.class", "software.amazon.msk.auth.iam.IAMClientCallbackHandler");
            }
        }
    }

    private void kerberos(SaslSpec sasl, String principal) {
        SecretKeyRef keytab = requireNonNull(sasl.keytabSecret());
        byte[] keys = mounts.secret(keytab);
        if (keys.length < 2 || keys[0] != KEYTAB_MAGIC) {
            throw unusable(keytab, "a keytab");
        }
        // The JDK takes the location of this file only as a system property.
        System.setProperty(
                "java.security.krb5.conf",
                mounts.secretFile(requireNonNull(sasl.krb5ConfSecret())).toString());
        settings.put("sasl.kerberos.service.name", requireNonNullElse(sasl.serviceName(), "kafka"));
        settings.put(
                "sasl.jaas.config",
                "com.sun.security.auth.module.Krb5LoginModule required refreshKrb5Config=true doNotPrompt=true useKeyTab=true storeKey=true keyTab="
                        + quote(mounts.secretFile(keytab).toString()) + " principal=" + quote(principal) + ";");
    }

    private static String quote(String value) {
        return '"'
                + value.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + '"';
    }

    private String certificates(SecretKeyRef ref) {
        String pem = mounts.secretText(ref);
        if (!pem.contains("-----BEGIN CERTIFICATE-----")) {
            throw unusable(ref, "a PEM certificate");
        }
        return pem;
    }

    private static WorkerException unusable(SecretKeyRef ref, String wanted) {
        return new WorkerException(
                Reason.InvalidClientConfig, "Key " + ref.key() + " of Secret " + ref.name() + " is not " + wanted);
    }
}
