package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.support.Certificates;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestKafka.Listener;
import io.kafkabench.cli.support.TestRun;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests each kind of listener and of connection failure. {@link TestRun} checks that no result holds a password. */
class ConnectionTest {
    private static final String TRUST = "trustedCertificates: [{name: cluster-ca, key: ca.crt}]";
    private static final String LIGHT = ", producers: {rate: 50}";

    private final TestKafka kafka = TestKafka.get();

    private TestRun run(String address, String more, String spec) throws IOException {
        return new TestRun("kafka: {bootstrapServers: '%s', %s}%s".formatted(address, more, spec))
                .secret("cluster-ca", Map.of("ca.crt", kafka.clusterCa.certificatePem()))
                .secret(
                        "login",
                        Map.of(
                                "password",
                                TestKafka.PASSWORD + "\n",
                                "wrong",
                                "wrong-MARKER",
                                "limited",
                                "limited-MARKER",
                                "ca.crt",
                                kafka.clientsCa.certificatePem()));
    }

    private static String sasl(String mechanism, String user, String key) {
        return "sasl: {mechanism: %s, username: %s, passwordSecret: {name: login, key: %s}}"
                .formatted(mechanism, user, key);
    }

    @ParameterizedTest
    @CsvSource({"RSA, PRIVATE KEY, Client", "RSA, RSA PRIVATE KEY, Batch", "EC, EC PRIVATE KEY, Client"})
    void mutualTlsFromPemInEachFormOfKey(String algorithm, String form, String engine) throws Exception {
        Certificates user = Certificates.issue("bench", algorithm, kafka.clientsCa);
        String key = form.equals("PRIVATE KEY") ? user.pkcs8() : user.traditional();
        assertThat(key).startsWith("-----BEGIN " + form);
        assertThat(run(
                                kafka.address(Listener.MTLS),
                                "tls: {" + TRUST
                                        + ", clientCertificate: {name: user, certificateKey: user.crt, privateKeyKey: user.key}}",
                                LIGHT + ", engine: " + engine)
                        .secret("user", Map.of("user.crt", user.certificatePem(), "user.key", key))
                        .passed()
                        .consume()
                        .records())
                .isEqualTo(50);
    }

    @ParameterizedTest
    @CsvSource({"PLAIN, Client", "SCRAM-SHA-256, Client", "SCRAM-SHA-512, Client", "SCRAM-SHA-512, Batch"})
    void saslWithAnAwkwardPassword(String mechanism, String engine) throws Exception {
        assertThat(run(
                                kafka.address(Listener.SASL),
                                sasl(mechanism, "bench", "password"),
                                LIGHT + ", engine: " + engine)
                        .passed()
                        .consume()
                        .records())
                .isEqualTo(50);
    }

    @ParameterizedTest
    @CsvSource({"JKS, Client", "PKCS12, Batch"})
    void storesThatTheClientFileNamesComeFromTheSameSecret(String type, String engine) throws Exception {
        String file = String.join(
                "\n",
                "bootstrap.servers=" + kafka.address(Listener.MTLS),
                "security.protocol=SSL",
                "ssl.truststore.location=C:\\kafka\\trust.store",
                "ssl.keystore.location=/var/private/own.store",
                "ssl.truststore.type=" + type,
                "ssl.keystore.type=" + type,
                "ssl.truststore.password=" + Certificates.STORE_PASSWORD,
                "ssl.keystore.password=" + Certificates.STORE_PASSWORD);
        assertThat(new TestRun("kafka: {configSecret: {name: s, key: own.conf}}, engine: " + engine + LIGHT)
                        .secret(
                                "s",
                                Map.of(
                                        "own.conf",
                                        file,
                                        "trust.store",
                                        kafka.clusterCa.store(type, false),
                                        "own.store",
                                        Certificates.issue("bench", "RSA", kafka.clientsCa)
                                                .store(type, true)))
                        .passed()
                        .consume()
                        .records())
                .isEqualTo(50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void aProvidersClientFileWorksAsWindowsSavesIt(String charset) throws Exception {
        String file = String.join(
                "  \r\n",
                "\ufeffbootstrap.servers=" + kafka.address(Listener.SASLTLS),
                "# The cluster",
                "security.protocol=SASL_SSL",
                "sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required \\",
                "  username='limited' password='limited-MARKER';",
                "sasl.mechanism=PLAIN",
                "client.dns.lookup=use_all_dns_ips",
                "session.timeout.ms=45000",
                "acks=all",
                "schema.registry.url=https://registry.example",
                "basic.auth.credentials.source=USER_INFO",
                "basic.auth.user.info=key:MARKER",
                "");
        String topic = allowLimited();

        RunResult run = new TestRun(
                        "kafka: {configSecret: {name: cloud}, namePrefix: team-, tls: {%s}}, topic: {existing: [%s]}%s"
                                .formatted(TRUST, topic, LIGHT))
                .secret("cloud", Map.of("client.properties", file.getBytes(Charset.forName(charset))))
                .secret("cluster-ca", Map.of("ca.crt", kafka.clusterCa.certificatePem()))
                .result();
        assertThat(run.status().results().delivery())
                .as(run.status().message())
                .isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
        assertThat(run.steps().get(0).environment().producerSettings())
                .containsEntry("security.protocol", "SASL_SSL")
                .doesNotContainKey("sasl.jaas.config");
        assertThat(run.steps().get(0).warnings()).extracting(Notice::reason).doesNotContain("UnknownClientKey");
    }

    /** Creates a topic that the user "limited" may only read and write, and lets that user read groups named team-*. */
    private String allowLimited() throws Exception {
        String topic = kafka.newTopic(2);
        BiFunction<ResourcePattern, AclOperation, AclBinding> allow = (what, how) ->
                new AclBinding(what, new AccessControlEntry("User:limited", "*", how, AclPermissionType.ALLOW));
        ResourcePattern its = new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL);
        kafka.admin
                .createAcls(List.of(
                        allow.apply(its, AclOperation.READ),
                        allow.apply(its, AclOperation.WRITE),
                        allow.apply(
                                new ResourcePattern(ResourceType.GROUP, "team-", PatternType.PREFIXED),
                                AclOperation.READ)))
                .all()
                .get();
        return topic;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            TLS     | ``                                                             | ProtocolMismatch             | speaks TLS, and the client spoke plaintext. Set kafka.tls
            SASL    | tls: {TRUST}                                                   | ProtocolMismatch             | speaks plaintext, and the client spoke TLS
            SASL    | ``                                                             | ProtocolMismatch             | set kafka.sasl
            SASLTLS | tls: {TRUST}                                                   | ProtocolMismatch             | set kafka.sasl
            TLS     | tls: {TRUST}, sasl: {mechanism: PLAIN, LOGIN: password}}       | ProtocolMismatch             | does not use SASL
            TLS     | tls: {trustedCertificates: [{name: login, key: ca.crt}]}       | UntrustedCertificate         | kafka.tls.trustedCertificates
            MTLS    | tls: {TRUST}                                                   | TlsHandshakeFailed           | kafka.tls.clientCertificate
            SASL    | sasl: {mechanism: SCRAM-SHA-512, LOGIN: wrong}}                | AuthenticationFailed         | Check the user name and password
            SASLTLS | tls: {TRUST}, sasl: {mechanism: SCRAM-SHA-256, LOGIN: wrong}}  | MechanismNotEnabled          | enabled mechanisms are [PLAIN]
            SASL    | sasl: {mechanism: PLAIN, LOGIN: pasword}}                      | SecretMissing                | Secret login has no key pasword; it has ca.crt, limited, password
            TLS     | tls: {trustedCertificates: [{name: login, key: password}]}     | InvalidClientConfig          | is not a PEM certificate
            UNREACHABLE | ``                                                             | AdvertisedAddressUnreachable | broker 0 advertises 127.0.0.1:
            """)
    void aFailedConnectionNamesItsLayerAndItsFix(Listener listener, String connection, String reason, String message)
            throws Exception {
        String more = connection
                .replace("TRUST", TRUST)
                .replace("LOGIN", "username: bench, passwordSecret: {name: login, key");
        assertError(run(kafka.address(listener), more, ""), reason, message);
    }

    @Test
    void aClosedPortIsNamed() throws Exception {
        String closed = TestKafka.closedAddress();
        assertError(run(closed, "", ""), "ConnectionRefused", closed + " refused the connection");
    }

    /** The JDK reports this malformed address as an unknown host without a DNS query. */
    @Test
    void anUnknownHostIsNamed() throws Exception {
        assertError(run("[1:2:3]:9092", "", ""), "UnknownHost", "1:2:3:9092");
    }

    @Test
    void aCertificateForAnotherNameIsRefused() throws Exception {
        assertError(
                run(kafka.address(Listener.TLS).replace("127.0.0.1", "localhost"), "tls: {" + TRUST + "}", ""),
                "HostNameMismatch",
                "localhost");
    }

    @Test
    void aJaasConfigThatCannotBeParsedIsNotPrinted() {
        String file = "bootstrap.servers=" + kafka.address(Listener.SASL)
                + "\nsecurity.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config=x.Y required password=\"a\"MARKER\";";
        assertError(
                new TestRun("kafka: {configSecret: {name: s}}").secret("s", Map.of("client.properties", file)),
                "InvalidClientConfig",
                "sasl.jaas.config cannot be parsed");
    }

    @Test
    void aMissingAclIsNamed() throws Exception {
        String topic = allowLimited();
        String login = sasl("PLAIN", "limited", "limited");
        assertError(
                run(kafka.address(Listener.SASL), login, ", topic: {existing: [" + kafka.newTopic(1) + "]}"),
                "NotAuthorized",
                "Grant Read and Write on the topic");
        assertError(
                run(kafka.address(Listener.SASL), login, ", topic: {existing: [" + topic + "]}"),
                "NotAuthorized",
                "kafka.namePrefix");
    }

    @Test
    void aRefusedTopicShowsTheBrokersMessage() {
        assertError(
                new TestRun("topic: {replicationFactor: 3}"),
                "TopicCreationRefused",
                "only 1 broker(s) are registered");
        assertError(new TestRun("topic: {existing: [no-such-topic]}"), "TopicNotFound", "no-such-topic");
    }

    @Test
    void aMisspeltKeyAndIdleConsumersAreWarnedOf() {
        assertThat(new TestRun("producers: {config: {lingr.ms: 5}}, consumers: {perGroup: 3}").status())
                .satisfies(status -> {
                    assertThat(TestRun.warning(status, "UnknownClientKey"))
                            .contains("lingr.ms in producers.config (did you mean linger.ms?)");
                    assertThat(TestRun.warning(status, "IdleConsumers")).contains("3 consumers for 2 partitions");
                });
    }

    static void assertError(TestRun run, String reason, String message) {
        BenchmarkStatus status = run.status();
        assertThat(status.reason()).as(status.message()).isEqualTo(reason);
        assertThat(status.phase()).isEqualTo(Phase.Error);
        assertThat(status.message()).contains(message);
        assertThat(Duration.between(status.run().startTime(), status.run().completionTime()))
                .isLessThan(Duration.ofSeconds(30));
    }
}
