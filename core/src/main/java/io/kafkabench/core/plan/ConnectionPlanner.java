package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.spec.ConfigSecretRef;
import io.kafkabench.api.spec.KafkaSpec;
import io.kafkabench.api.spec.SaslMechanism;
import io.kafkabench.api.spec.SaslSpec;
import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.spec.SourceSpec;
import io.kafkabench.protocol.Connection;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks {@code spec.kafka} and turns it into a {@link Connection}. */
public final class ConnectionPlanner {
    private static final Pattern SERVER =
            Pattern.compile("(?:[A-Za-z_]+://)?(?:\\[[0-9a-fA-F:.%]+]|[\\w.-]+):(\\d{1,5})");

    private ConnectionPlanner() {}

    /** Returns the connection of a pipeline's consumers, or empty if they use the run's own. */
    public static Optional<Connection> ofSource(Workload workload) {
        return Optional.ofNullable(workload.consumers().source())
                .map(SourceSpec::kafka)
                .map(ConnectionPlanner::checked);
    }

    /** Returns the connection from which a sample is read, or empty if that is the run's own. */
    public static Optional<Connection> ofSample(Workload workload) {
        return Optional.ofNullable(workload.records().sample())
                .map(RecordPlan.Sample::kafka)
                .map(ConnectionPlanner::checked);
    }

    private static Connection checked(KafkaSpec kafka) {
        return plan(kafka, new FieldParser());
    }

    /** Checks the connection to a cluster that the run only reads from. */
    static void checkSecondCluster(KafkaSpec kafka, FieldParser fields) {
        plan(kafka, fields);
        fields.forbid(
                "kafka.strimzi", kafka.strimzi(), "is only for spec.kafka. Give bootstrapServers, tls and sasl here");
        fields.forbid(
                "kafka.brokerPods", kafka.brokerPods(), "is only for spec.kafka, since the source is never disrupted");
        fields.forbid(
                "kafka.namePrefix",
                kafka.namePrefix(),
                "is only for spec.kafka, since nothing is created in the source");
    }

    static Connection plan(KafkaSpec kafka, FieldParser fields) {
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
        } else if (servers != null && !Arrays.stream(servers.split(",", -1)).allMatch(ConnectionPlanner::isServer)) {
            fields.refuse("kafka.bootstrapServers", servers, "must be host:port, or several with commas between");
        }
        if (kafka.sasl() != null) {
            check(kafka.sasl(), fields);
        }
        return new Connection(
                servers == null ? null : servers.replaceAll("\\s", ""),
                file == null
                        ? null
                        : new SecretKeyRef(file.name(), requireNonNullElse(file.key(), "client.properties")),
                kafka.tls() == null ? null : Connection.Tls.of(kafka.tls()),
                kafka.sasl(),
                ReservedConfigs.client("kafka.config", kafka.config(), fields),
                null);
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
