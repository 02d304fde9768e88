package io.kafkabench.cli.support;

import static org.awaitility.Awaitility.await;

import io.kafkabench.cli.broker.EmbeddedKafka;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The tests' shared real broker, with a listener of each kind. It starts on first use and ends with this JVM. */
public final class TestKafka {
    public static final String PASSWORD = "MARKER\"p\\a$s';w";
    public static final String CLIENT_SECRET = "oauth-MARKER-secret";
    public static final List<String> QUICK_JVM = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    private static final List<Socket> HELD = new CopyOnWriteArrayList<>();

    private static TestKafka shared;

    public final Certificates clusterCa = Certificates.issue("cluster-ca", "RSA", null);
    public final Certificates clientsCa = Certificates.issue("clients-ca", "RSA", null);
    public final String oauth = TokenServer.start("bench", CLIENT_SECRET);
    public final EmbeddedKafka cluster;
    public final Admin admin;
    public final KafkaProxy proxy;

    private final Map<Listener, Integer> ports = new EnumMap<>(Listener.class);

    public enum Listener {
        TLS("SSL"),
        MTLS("SSL"),
        SASL("SASL_PLAINTEXT"),
        SASLTLS("SASL_SSL"),
        /** Advertises a port that nothing listens on. */
        UNREACHABLE("PLAINTEXT"),
        /** Advertises the proxy. */
        PROXIED("PLAINTEXT");

        private final String protocol;

        Listener(String protocol) {
            this.protocol = protocol;
        }
    }

    private TestKafka() throws Exception {
        Certificates broker = Certificates.issue("broker", "RSA", clusterCa);
        String plain =
                "org.apache.kafka.common.security.plain.PlainLoginModule required user_bench=\"MARKER\\\"p\\\\a$s';w\" user_limited=\"limited-MARKER\";";
        Map<String, String> security = new HashMap<>(Map.of(
                "ssl.keystore.type",
                "PEM",
                "ssl.keystore.key",
                broker.pkcs8(),
                "ssl.keystore.certificate.chain",
                broker.certificatePem(),
                "ssl.truststore.type",
                "PEM",
                "ssl.truststore.certificates",
                clientsCa.certificatePem(),
                "listener.name.mtls.ssl.client.auth",
                "required",
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:ANONYMOUS;User:bench;User:CN=bench",
                "listener.name.sasl.sasl.enabled.mechanisms",
                "PLAIN,SCRAM-SHA-256,SCRAM-SHA-512,OAUTHBEARER",
                "listener.name.sasltls.sasl.enabled.mechanisms",
                "PLAIN"));
        security.putAll(Map.of(
                "listener.name.sasl.plain.sasl.jaas.config",
                plain,
                "listener.name.sasltls.plain.sasl.jaas.config",
                plain,
                "listener.name.sasl.scram-sha-256.sasl.jaas.config",
                "org.apache.kafka.common.security.scram.ScramLoginModule required;",
                "listener.name.sasl.scram-sha-512.sasl.jaas.config",
                "org.apache.kafka.common.security.scram.ScramLoginModule required;",
                "listener.name.sasl.oauthbearer.sasl.jaas.config",
                "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required;",
                "listener.name.sasl.oauthbearer.sasl.server.callback.handler.class",
                "org.apache.kafka.common.security.oauthbearer.OAuthBearerValidatorCallbackHandler",
                "sasl.oauthbearer.jwks.endpoint.url",
                oauth + "/keys",
                "sasl.oauthbearer.expected.audience",
                "kafka",
                "sasl.oauthbearer.expected.issuer",
                "test"));
        // Shorten the quota windows and the new group protocol's heartbeat, so that their tests can be short.
        security.putAll(Map.of(
                "quota.window.num",
                "2",
                "controller.quota.window.num",
                "2",
                "group.consumer.min.heartbeat.interval.ms",
                "500",
                "group.consumer.heartbeat.interval.ms",
                "500"));
        List<String> jvm = Stream.concat(
                        QUICK_JVM.stream(),
                        Stream.of("-Dorg.apache.kafka.sasl.oauthbearer.allowed.urls=" + oauth + "/keys"))
                .toList();
        Arrays.stream(Listener.values()).forEach(listener -> ports.put(listener, freePort()));
        proxy = new KafkaProxy(ports.get(Listener.PROXIED));
        cluster = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                                "127.0.0.1",
                                0,
                                1,
                                settings -> {
                                    settings.putAll(security);
                                    for (Listener listener : Listener.values()) {
                                        BiConsumer<String, String> add = (key, value) ->
                                                settings.put(key, settings.get(key) + "," + listener + ":" + value);
                                        add.accept("listeners", "//" + address(listener));
                                        add.accept(
                                                "advertised.listeners",
                                                "//"
                                                        + (listener == Listener.UNREACHABLE
                                                                ? closedAddress()
                                                                : listener == Listener.PROXIED
                                                                        ? proxy.address()
                                                                        : address(listener)));
                                        add.accept("listener.security.protocol.map", listener.protocol);
                                    }
                                },
                                jvm)
                        .withMetrics(),
                () -> false);
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        admin = Admin.create(Map.of("bootstrap.servers", cluster.bootstrapServers()));
        for (ScramMechanism mechanism : List.of(ScramMechanism.SCRAM_SHA_256, ScramMechanism.SCRAM_SHA_512)) {
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(
                            "bench", new ScramCredentialInfo(mechanism, 4096), PASSWORD)))
                    .all()
                    .get();
        }
    }

    public static synchronized TestKafka get() {
        try {
            shared = shared == null ? new TestKafka() : shared;
            return shared;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    public String address() {
        return cluster.bootstrapServers();
    }

    public String address(Listener listener) {
        return "127.0.0.1:" + ports.get(listener);
    }

    /** Returns an address that refuses connections. Its port is bound but not listening, so it stays reserved. */
    public static String closedAddress() {
        try {
            Socket holder = new Socket();
            holder.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            HELD.add(holder);
            return "127.0.0.1:" + holder.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String newTopic(int partitions) throws Exception {
        return newTopic(partitions, Map.of());
    }

    public void setTopicConfig(String topic, String key, String value) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        admin.incrementalAlterConfigs(Map.of(
                        resource, List.of(new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET))))
                .all()
                .get();
        await().until(
                        () -> admin.describeConfigs(List.of(resource))
                                .all()
                                .get()
                                .get(resource)
                                .get(key)
                                .value(),
                        value::equals);
    }

    public List<ConsumerRecord<byte[], byte[]>> log(String topic) {
        return KafkaLog.read(address(), topic);
    }

    public String newTopic(int partitions, Map<String, String> config) throws Exception {
        String name = "own-" + UUID.randomUUID();
        admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1).configs(config)))
                .all()
                .get();
        await().pollInterval(Duration.ofMillis(50)).ignoreExceptions().until(() -> endOffsets(name) == 0);
        return name;
    }

    public long endOffsets(String topic) throws Exception {
        return admin
                .listOffsets(admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic).partitions().stream()
                        .collect(Collectors.toMap(
                                partition -> new TopicPartition(topic, partition.partition()),
                                partition -> OffsetSpec.latest())))
                .all()
                .get()
                .values()
                .stream()
                .mapToLong(info -> info.offset())
                .sum();
    }

    public KafkaProducer<byte[], byte[]> producer() {
        return new KafkaProducer<>(
                Map.of("bootstrap.servers", address()), new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Returns the first committed records of a topic, read by a plain KafkaConsumer that checks their CRCs. */
    public List<ConsumerRecord<byte[], byte[]>> read(String topic, int count) {
        try (var consumer = new KafkaConsumer<>(
                Map.<String, Object>of(
                        "bootstrap.servers",
                        address(),
                        "auto.offset.reset",
                        "earliest",
                        "isolation.level",
                        "read_committed",
                        "fetch.max.wait.ms",
                        50),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            consumer.assign(consumer.partitionsFor(topic).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList());
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            while (records.size() < count) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
            return records.subList(0, count);
        }
    }

    /** Returns the topics and groups whose names contain the text. */
    public List<String> named(String text) throws Exception {
        // A broker learns of changes late but in order. Once it lists a new topic, it knows of all earlier deletions.
        String marker = "marker-" + UUID.randomUUID();
        admin.createTopics(List.of(new NewTopic(marker, 1, (short) 1))).all().get();
        await().until(() -> admin.listTopics().names().get().contains(marker));
        admin.deleteTopics(List.of(marker)).all().get();
        return Stream.concat(
                        admin.listTopics().names().get().stream(),
                        admin.listGroups().all().get().stream().map(GroupListing::groupId))
                .filter(name -> name.contains(text))
                .toList();
    }

    public void limitProducer(String clientId, double bytesPerSecond) throws Exception {
        setQuota(clientId, "producer_byte_rate", bytesPerSecond);
    }

    public void setQuota(String clientId, String quota, double limit) throws Exception {
        admin.alterClientQuotas(List.of(new ClientQuotaAlteration(
                        new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, clientId)),
                        List.of(new ClientQuotaAlteration.Op(quota, limit)))))
                .all()
                .get();
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void close() {
        try {
            cluster.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
