package io.kafkabench.core.plan;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.BrokerPodsSpec;
import io.kafkabench.api.spec.SaslMechanism;
import io.kafkabench.api.spec.StrimziSpec;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.core.spec.Variant;
import io.kafkabench.protocol.kubernetes.Rollouts;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Turns {@code kafka.strimzi} into the connection fields that a user would otherwise copy from Strimzi's resources. */
public final class StrimziConnection {
    private static final String FIELD = "spec.kafka.strimzi.";
    private static final String MUTUAL_TLS = "tls";
    private static final String SCRAM = "scram-sha-512";

    /** Says what is still missing. Strimzi may yet provide it. */
    public static final class NotReadyException extends RuntimeException {
        public NotReadyException(String message) {
            super(message);
        }
    }

    /** Reads a resource of the group kafka.strimzi.io. */
    public interface Resources {
        Optional<JsonNode> read(String plural, String name);
    }

    private StrimziConnection() {}

    public static String bootstrapService(String cluster) {
        return cluster + "-kafka-bootstrap";
    }

    /** Returns the spec with plain connection fields in place of {@code kafka.strimzi}. Throws {@link InvalidSpecException} if the listener or user cannot work. */
    public static JsonNode resolve(JsonNode spec, Resources resources) {
        if (!spec.hasNonNull("variants")) {
            return resolveOne(spec, resources);
        }
        ObjectNode resolved = spec.deepCopy();
        for (Variant variant : Variant.of(spec)) {
            ObjectNode own = variant.withSections(spec);
            if (own.path("kafka").hasNonNull("strimzi")) {
                ObjectNode found = variant.check(() -> (ObjectNode) resolveOne(own, resources));
                ((ObjectNode) resolved.get("variants").get(variant.index()))
                        .setAll(found.retain("kafka", "monitoring"));
            }
        }
        return resolved;
    }

    private static JsonNode resolveOne(JsonNode spec, Resources resources) {
        StrimziSpec strimzi = SpecReader.read(spec).kafka().strimzi();
        if (strimzi == null) {
            return spec;
        }
        JsonNode cluster = find(resources, "Kafka", strimzi.cluster());
        JsonNode user =
                strimzi.user() == null ? MissingNode.getInstance() : find(resources, "KafkaUser", strimzi.user());
        JsonNode listener = listener(strimzi, cluster, user);
        checkUser(strimzi, listener, user);
        boolean paused = Rollouts.isPaused(cluster);
        if (!paused) {
            requireReady("Kafka", cluster);
        }
        JsonNode address = cluster.at("/status/listeners")
                .valueStream()
                .filter(each -> each.path("name").equals(listener.path("name")) && each.hasNonNull("bootstrapServers"))
                .findFirst()
                .or(() -> paused && listener.path("type").asText().equals("internal")
                        ? Optional.of(JsonNodeFactory.instance
                                .objectNode()
                                .put(
                                        "bootstrapServers",
                                        bootstrapService(strimzi.cluster()) + "."
                                                + cluster.at("/metadata/namespace")
                                                        .asText() + ".svc:"
                                                + listener.path("port").asInt()))
                        : Optional.empty())
                .orElseThrow(
                        () -> new NotReadyException("Kafka " + strimzi.cluster() + " has no address for its listener "
                                + listener.path("name").asText()
                                + (paused
                                        ? " while Strimzi is paused. Use an internal listener, or kafka.bootstrapServers"
                                        : " yet")));

        ObjectNode resolved = spec.deepCopy();
        ObjectNode kafka = resolved.withObjectProperty("kafka").without("strimzi");
        kafka.set("bootstrapServers", address.get("bootstrapServers"));
        if (listener.path("tls").asBoolean()) {
            trust(kafka, strimzi.cluster(), listener, address);
        }
        if (strimzi.user() != null) {
            authenticate(kafka, user);
        }
        if (cluster.at("/spec/kafka").has("metricsConfig")
                && !resolved.hasNonNull("monitoring")
                && listener.path("type").asText().equals("internal")) {
            // Only an internal listener advertises the pods' own addresses.
            resolved.set("monitoring", Documents.JSON.valueToTree(MonitoringPlanner.USUAL_PORT));
        }
        if (!kafka.hasNonNull("brokerPods")) {
            kafka.set(
                    "brokerPods",
                    Documents.JSON.valueToTree(new BrokerPodsSpec(null, Rollouts.strimziSelector(strimzi.cluster()))));
        }
        return resolved;
    }

    private static JsonNode find(Resources resources, String kind, String name) {
        return resources
                .read(kind.toLowerCase(Locale.ROOT) + "s", name)
                .orElseThrow(() -> new NotReadyException("There is no Strimzi " + kind + " named " + name
                        + " in this namespace. Check the name, and that Strimzi is installed"));
    }

    private static JsonNode listener(StrimziSpec strimzi, JsonNode cluster, JsonNode user) {
        List<JsonNode> listeners =
                cluster.at("/spec/kafka/listeners").valueStream().toList();
        return listeners.stream()
                .filter(each -> strimzi.listener() == null
                        ? authentication(each).equals(authentication(user.path("spec")))
                        : strimzi.listener().equals(each.path("name").asText()))
                .min(Comparator.comparing(each -> !each.path("type").asText().equals("internal")))
                .orElseThrow(() -> new InvalidSpecException(
                        FIELD + "listener",
                        strimzi.listener(),
                        (strimzi.listener() == null
                                        ? "is needed, or another user"
                                        : "is not a listener of Kafka " + strimzi.cluster())
                                + "; its listeners are "
                                + listeners.stream()
                                        .map(each -> each.path("name").asText() + " (authentication: "
                                                + authentication(each) + ")")
                                        .collect(joining(", "))));
    }

    private static void checkUser(StrimziSpec strimzi, JsonNode listener, JsonNode user) {
        String name = listener.path("name").asText();
        String needed = authentication(listener);
        String has = authentication(user.path("spec"));
        String owner = user.at("/metadata/labels").path("strimzi.io/cluster").asText(strimzi.cluster());
        if (!List.of("none", MUTUAL_TLS, SCRAM).contains(needed)) {
            throw new InvalidSpecException(
                    FIELD + "listener",
                    name,
                    "has authentication of type " + needed
                            + ", which no KafkaUser provides; choose another listener, or use kafka.bootstrapServers and kafka.sasl");
        } else if (needed.equals("none") && strimzi.user() != null) {
            throw new InvalidSpecException(
                    FIELD + "user",
                    strimzi.user(),
                    "cannot log in, because listener " + name
                            + " has no authentication; leave the user out, or choose another listener");
        } else if (!needed.equals(has)) {
            throw new InvalidSpecException(
                    FIELD + "user",
                    strimzi.user(),
                    (strimzi.user() == null ? "is required" : "has authentication of type " + has) + ", and listener "
                            + name + " needs a KafkaUser of type " + needed);
        } else if (!owner.equals(strimzi.cluster())) {
            throw new InvalidSpecException(
                    FIELD + "user",
                    strimzi.user(),
                    "belongs to Kafka " + owner + "; choose a user of " + strimzi.cluster());
        }
    }

    private static String authentication(JsonNode holder) {
        return holder.at("/authentication/type").asText("none");
    }

    /** A resource that Strimzi has not finished changing is not ready, or the benchmark would measure the old cluster. */
    private static void requireReady(String kind, JsonNode resource) {
        List<JsonNode> conditions = resource.at("/status/conditions")
                .valueStream()
                .filter(each -> each.path("status").asText().equals("True"))
                .toList();
        long generation = resource.at("/metadata/generation").asLong();
        String name = kind + " " + resource.at("/metadata/name").asText();
        // Strimzi sets up these components after the brokers, so their failure says that the brokers are done.
        Pattern besideBrokers =
                Pattern.compile(Pattern.quote(resource.at("/metadata/name").asText())
                        + "-(kafka-exporter|cruise-control|entity-operator)\\b");
        if (conditions.stream()
                .noneMatch(each -> each.path("type").asText().equals("Ready")
                        || (each.path("type").asText().equals("NotReady")
                                && besideBrokers
                                        .matcher(each.path("message").asText())
                                        .find()))) {
            throw new NotReadyException(name + " is not ready"
                    + conditions.stream()
                            .filter(each -> !each.path("type").asText().equals("Warning"))
                            .findFirst()
                            .map(each -> ": "
                                    + each.path("message")
                                            .asText(each.path("type").asText()))
                            .orElse(""));
        } else if (resource.at("/status/observedGeneration").asLong(generation) < generation) {
            throw new NotReadyException(name + " has a change that Strimzi has not finished applying");
        }
    }

    /** The Secret of a listener's own certificate also holds its private key, so that certificate comes from the status. */
    private static void trust(ObjectNode kafka, String cluster, JsonNode listener, JsonNode address) {
        ObjectNode tls = kafka.putObject("tls");
        String chain = address.at("/certificates/0").asText();
        int last = chain.lastIndexOf("-----BEGIN CERTIFICATE-----");
        if (!listener.path("configuration").has("brokerCertChainAndKey")) {
            tls.putArray("trustedCertificates")
                    .addObject()
                    .put("name", cluster + "-cluster-ca-cert")
                    .put("key", "ca.crt");
        } else if (last >= 0) {
            kafka.withObjectProperty("config")
                    .put("ssl.truststore.type", "PEM")
                    .put("ssl.truststore.certificates", chain.substring(last));
        }
    }

    private static void authenticate(ObjectNode kafka, JsonNode user) {
        requireReady("KafkaUser", user);
        String name = user.at("/metadata/name").asText();
        String secret = user.at("/status/secret").asText(name);
        if (authentication(user.path("spec")).equals(MUTUAL_TLS)) {
            kafka.withObject("/tls/clientCertificate")
                    .put("name", secret)
                    .put("certificateKey", "user.crt")
                    .put("privateKeyKey", "user.key");
        } else {
            kafka.putObject("sasl")
                    .put("mechanism", SaslMechanism.SCRAM_SHA_512.kafkaName())
                    .put("username", user.at("/status/username").asText(name))
                    .putObject("passwordSecret")
                    .put("name", secret)
                    .put("key", "password");
        }
    }
}
