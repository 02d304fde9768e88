package io.kafkabench.worker.connection;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.kubernetes.ExitCodes;
import io.kafkabench.worker.runtime.WorkerException;
import java.security.cert.CertificateException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.security.auth.login.LoginException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.CorruptRecordException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.IllegalSaslStateException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.apache.kafka.common.errors.UnsupportedSaslMechanismException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/** Turns a Kafka client's exception into a reason, and a message that says how to fix it. */
public final class ErrorClassifier {
    static final String KERBEROS_REMEDY =
            "Check that the keytab holds the principal's current key, that the KDC in krb5.conf can be reached, and that the brokers' principal is kafka.sasl.serviceName/their host name";

    private ErrorClassifier() {}

    public static Notice of(Throwable thrown) {
        List<Throwable> chain = Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .toList();
        String message = message(chain.get(chain.size() - 1));
        if (find(chain, WorkerException.class) instanceof WorkerException fault) {
            return fault.notice();
        } else if (find(chain, OutOfMemoryError.class) != null) {
            return ExitCodes.outOfMemory();
        } else if (chain.stream().anyMatch(each -> message(each).contains("Too many open files"))) {
            return ConnectionLimits.tooManyOpenFiles();
        } else if (find(chain, CorruptRecordException.class) != null
                || message.startsWith("Encountered corrupt message")) {
            return Notice.of(
                    Reason.CorruptRecords,
                    "Kafka returned corrupt records: " + message + ". Check the brokers' logs and disks");
        } else if (find(chain, SslAuthenticationException.class) != null) {
            return tls(chain, message);
        } else if (find(chain, UnsupportedSaslMechanismException.class) != null) {
            return Notice.of(
                    Reason.MechanismNotEnabled, message + ". Set kafka.sasl.mechanism to one that the listener has");
        } else if (find(chain, IllegalSaslStateException.class) != null) {
            return Notice.of(
                    Reason.ProtocolMismatch,
                    "The listener does not use SASL. Remove kafka.sasl, or use the port of a SASL listener");
        } else if (isKerberos(chain)) {
            return Notice.of(
                    Reason.AuthenticationFailed, "Kerberos refused the login: " + message + ". " + KERBEROS_REMEDY);
        } else if (find(chain, AuthenticationException.class) instanceof AuthenticationException refused) {
            return Notice.of(
                    Reason.AuthenticationFailed,
                    "The broker refused the login: " + message(refused)
                            + (isIamRefusal(chain)
                                    ? ". Check that workers.serviceAccountName is tied to an IAM role, and that the role allows kafka-cluster:Connect on the cluster"
                                    : ". Check the user name and password, and that the user exists for this mechanism"));
        } else if (find(chain, AuthorizationException.class) instanceof AuthorizationException refused) {
            return Notice.of(Reason.NotAuthorized, message(refused) + ". " + aclsFor(refused));
        } else if (chain.stream()
                .flatMap(each -> Arrays.stream(each.getStackTrace()))
                .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"))) {
            // The parser's message is left out, because it quotes the text that failed, usually the password.
            return Notice.of(
                    Reason.InvalidClientConfig,
                    "sasl.jaas.config cannot be parsed. It must be a login module, \"required\", and key=\"value\" pairs, and end in a semicolon");
        } else if (find(chain, LoginException.class) instanceof LoginException login) {
            return Notice.of(
                    Reason.AuthenticationFailed,
                    "Could not log in: " + message(login)
                            + ". With OAUTHBEARER, check the token URL, the client ID and the secret");
        } else if (find(chain, TimeoutException.class) != null) {
            return Notice.of(
                    Reason.KafkaUnreachable,
                    "Kafka did not answer in time: " + message + ". Check that the brokers are up");
        } else if (find(chain, UnsupportedVersionException.class) != null) {
            return Notice.of(Reason.InvalidClientConfig, "The brokers are too old for these settings: " + message);
        } else if (find(chain, ConfigException.class) != null
                || find(chain, InvalidConfigurationException.class) != null
                || chain.stream().anyMatch(each -> message(each).matches("Failed to (construct|create|load).*"))) {
            return Notice.of(
                    Reason.InvalidClientConfig,
                    "The Kafka client refuses its settings: "
                            + chain.stream()
                                    .skip(Math.max(0, chain.size() - 3))
                                    .map(ErrorClassifier::message)
                                    .filter(each -> !each.matches("Failed to (construct|create).*"))
                                    .distinct()
                                    .collect(joining(": "))
                            + (message.matches(".*Class \\S+ could not be found")
                                    ? ". Add its jar with the option --jar of run or install"
                                    : ""));
        }
        return Notice.of(
                Reason.WorkerFailed,
                chain.get(chain.size() - 1).getClass().getSimpleName() + ": " + message + ". See the worker's log");
    }

    private static Notice tls(List<Throwable> chain, String message) {
        String all = chain.stream().map(ErrorClassifier::message).collect(joining(" "));
        if (all.contains("No subject alternative") || all.contains("No name matching")) {
            return Notice.of(
                    Reason.HostNameMismatch,
                    "The broker's certificate is not for this address: " + message
                            + ". Connect by a name that the certificate holds");
        } else if (all.contains("PKIX") || find(chain, CertificateException.class) != null) {
            return Notice.of(
                    Reason.UntrustedCertificate,
                    "The broker's certificate is not trusted: " + message
                            + ". Put the authority that signed it in kafka.tls.trustedCertificates; with Strimzi, that is the cluster CA and not the user's");
        }
        return Notice.of(
                Reason.TlsHandshakeFailed,
                "The TLS handshake failed: " + message
                        + ". If the listener requires a client certificate, set kafka.tls.clientCertificate to one that it trusts");
    }

    /** MSK refuses a login with a request ID and "Access denied". The IAM library's own errors name IAM or AWS. */
    private static boolean isIamRefusal(List<Throwable> chain) {
        return chain.stream()
                .map(ErrorClassifier::message)
                .anyMatch(
                        Pattern.compile("]: Access denied|\\bIAM\\b|\\bAWS[ _]").asPredicate());
    }

    private static String aclsFor(AuthorizationException refused) {
        if (refused instanceof TopicAuthorizationException) {
            return "Grant Read and Write on the topic; Create and Delete too, unless it is in topic.existing";
        }
        if (refused instanceof GroupAuthorizationException) {
            return "Grant Read on groups that start with kafka.namePrefix, or change that prefix";
        }
        return refused instanceof TransactionalIdAuthorizationException
                ? "Grant Write on transactional IDs that start with kafka.namePrefix"
                : "Grant IdempotentWrite on the cluster, or set enable.idempotence to false";
    }

    private static @Nullable Throwable find(List<Throwable> chain, Class<?> type) {
        return chain.stream().filter(type::isInstance).findFirst().orElse(null);
    }

    public static String message(Throwable thrown) {
        return requireNonNullElse(thrown.getMessage(), thrown.getClass().getSimpleName())
                .replaceFirst("\\.\\s*$", "");
    }

    private static boolean isKerberos(List<Throwable> chain) {
        return chain.stream()
                .anyMatch(each -> message(each).contains("GSS")
                        || Arrays.stream(each.getStackTrace())
                                .anyMatch(frame -> frame.getClassName().contains(".kerberos.")
                                        || frame.getClassName().contains("Krb5")));
    }
}
