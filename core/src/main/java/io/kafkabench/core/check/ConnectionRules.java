package io.kafkabench.core.check;

import io.kafkabench.api.spec.ConfigSecretRef;
import io.kafkabench.api.spec.KafkaSpec;
import io.kafkabench.api.spec.SaslMechanism;
import io.kafkabench.api.spec.SaslSpec;
import io.kafkabench.core.spec.FieldParser;
import java.time.Duration;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Refuses a connection that cannot work. */
public final class ConnectionRules {
    private static final Pattern SERVER =
            Pattern.compile("(?:[A-Za-z_]+://)?(?:\\[[0-9a-fA-F:.%]+]|[\\w.-]+):(\\d{1,5})");

    private ConnectionRules() {}

    /** Checks the connection to a cluster that the run only reads from. */
    public static void checkSecondCluster(KafkaSpec kafka, FieldParser fields) {
        check(kafka, fields);
        fields.forbid(
                "kafka.strimzi", kafka.strimzi(), "is only for spec.kafka. Give bootstrapServers, tls and sasl here");
        fields.forbid(
                "kafka.brokerPods", kafka.brokerPods(), "is only for spec.kafka, since the source is never disrupted");
        fields.forbid(
                "kafka.namePrefix",
                kafka.namePrefix(),
                "is only for spec.kafka, since nothing is created in the source");
    }

    public static void check(KafkaSpec kafka, FieldParser fields) {
        String servers = kafka.bootstrapServers();
        ConfigSecretRef file = kafka.configSecret();
        if (kafka.strimzi() != null) {
            String why = "cannot go with kafka.strimzi, which finds the whole connection";
            fields.forbid("kafka.bootstrapServers", servers, why);
            fields.forbid("kafka.configSecret", file, why);
            fields.forbid("kafka.tls", kafka.tls(), why);
            fields.forbid("kafka.sasl", kafka.sasl(), why);
        } else if (servers == null && file == null) {
            fields.refuse(
                    "kafka.bootstrapServers",
                    null,
                    "is required, as host:port, unless kafka.strimzi is set or kafka.configSecret has bootstrap.servers");
        } else if (servers != null && !Arrays.stream(servers.split(",", -1)).allMatch(ConnectionRules::isServer)) {
            fields.refuse("kafka.bootstrapServers", servers, "must be host:port, or several with commas between");
        }
        if (kafka.sasl() != null) {
            check(kafka.sasl(), fields);
        }
        if (!isWatched(kafka)) {
            fields.forbid(
                    "kafka.settleTimeout",
                    kafka.settleTimeout(),
                    "needs kafka.strimzi or kafka.brokerPods, by which a change is seen");
        }
        KafkaSettings.client("kafka.config", kafka.config(), fields);
    }

    /** Returns true if the spec says which pods are the brokers. */
    public static boolean isWatched(KafkaSpec kafka) {
        return kafka.strimzi() != null || kafka.brokerPods() != null;
    }

    public static Duration settleTimeout(KafkaSpec kafka, FieldParser fields) {
        return fields.duration(
                "kafka.settleTimeout",
                kafka.settleTimeout(),
                Duration.ofHours(1),
                Duration.ofSeconds(5),
                Duration.ofDays(1));
    }

    private static boolean isServer(String text) {
        Matcher server = SERVER.matcher(text.strip());
        return server.matches() && Integer.parseInt(server.group(1)) <= 65535;
    }

    private static void check(SaslSpec sasl, FieldParser fields) {
        String mechanism = sasl.mechanism().kafkaName();
        if (sasl.mechanism() == SaslMechanism.AWS_MSK_IAM) {
            fields.forbid("kafka.sasl.username", sasl.username(), "is not used by " + mechanism);
            fields.forbid("kafka.sasl.passwordSecret", sasl.passwordSecret(), "is not used by " + mechanism);
        } else if (sasl.mechanism() == SaslMechanism.GSSAPI) {
            fields.forbid(
                    "kafka.sasl.passwordSecret", sasl.passwordSecret(), "is not used by GSSAPI; use keytabSecret");
            if (sasl.username() == null || sasl.keytabSecret() == null || sasl.krb5ConfSecret() == null) {
                fields.refuse(
                        "kafka.sasl", null, "GSSAPI needs username (the principal), keytabSecret and krb5ConfSecret");
            }
        } else if (sasl.username() == null || sasl.passwordSecret() == null) {
            fields.refuse("kafka.sasl", null, mechanism + " needs username and passwordSecret");
        }
        if (sasl.mechanism() != SaslMechanism.GSSAPI) {
            fields.forbid("kafka.sasl.keytabSecret", sasl.keytabSecret(), "is only for GSSAPI");
            fields.forbid("kafka.sasl.krb5ConfSecret", sasl.krb5ConfSecret(), "is only for GSSAPI");
            fields.forbid("kafka.sasl.serviceName", sasl.serviceName(), "is only for GSSAPI");
        }
        if (sasl.mechanism() != SaslMechanism.OAUTHBEARER) {
            fields.forbid("kafka.sasl.tokenUrl", sasl.tokenUrl(), "is only for OAUTHBEARER");
            fields.forbid("kafka.sasl.scope", sasl.scope(), "is only for OAUTHBEARER");
        } else if (sasl.tokenUrl() == null) {
            fields.refuse("kafka.sasl.tokenUrl", null, "is required for OAUTHBEARER");
        } else {
            HttpRules.checkUrl("kafka.sasl.tokenUrl", sasl.tokenUrl(), fields);
        }
    }
}
