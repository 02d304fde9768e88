package io.kafkabench.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.input.BenchmarkFile;
import io.kafkabench.cli.support.Certificates;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.Prerequisites;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.worker.connection.HttpAccess;
import io.kafkabench.worker.connection.HttpRequests;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sends Avro records with franz-go's imitation of a registry, and reads them with Confluent's Python deserializer. */
@Execution(ExecutionMode.SAME_THREAD)
class SchemaRegistryIT {
    private static final String LOGIN = "key:registry-MARKER";
    private static final String AUTHORIZATION = "Basic " + Base64.getEncoder().encodeToString(LOGIN.getBytes(UTF_8));

    private static Process server;
    private static String url;
    private static String schema;

    private final TestKafka kafka = TestKafka.get();

    @BeforeAll
    static void start() throws Exception {
        schema = BenchmarkFile.read("../examples/records/change-data-capture.yaml", null)
                .spec()
                .at("/records/avro/schema")
                .asText();
        server = new ProcessBuilder(Prerequisites.program("go"), "run", ".", AUTHORIZATION)
                .directory(new File("src/test/go/registry"))
                .redirectError(new File("target/registry.log"))
                .start();
        url = server.inputReader().readLine();
        assertThat(url).as("see target/registry.log").startsWith("http://127.0.0.1:");
    }

    @AfterAll
    static void stop() throws IOException {
        if (server != null) {
            server.getOutputStream().close();
        }
    }

    private static JsonNode call(String method, String path, Object body) throws IOException {
        try (InputStream answer = HttpRequests.send(
                method,
                url + path,
                new HttpAccess(Map.of("Authorization", AUTHORIZATION), null),
                "application/vnd.schemaregistry.v1+json",
                body == null ? "" : Documents.write(body))) {
            return Documents.JSON.readTree(answer);
        }
    }

    private static String subjects(String query) throws IOException {
        return call("GET", "/subjects" + query, null).toString();
    }

    private List<JsonNode> decodedByConfluent(String topic) throws Exception {
        String python = System.getenv("CONFLUENT_PYTHON");
        Prerequisites.require(python != null, "CONFLUENT_PYTHON, a Python that has confluent-kafka[avro]");
        Path values = Files.write(
                Files.createTempFile(Path.of("target"), "values", ".hex"),
                kafka.log(topic).stream()
                        .map(record -> HexFormat.of().formatHex(record.value()))
                        .toList());
        Process decoder = new ProcessBuilder(python, "src/test/python/decode_avro.py", url, LOGIN, topic)
                .redirectInput(values.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(decoder.getInputStream().readAllBytes(), UTF_8);
        assertThat(decoder.waitFor()).as(printed).isZero();
        return Documents.JSON
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(printed)
                .readAll();
    }

    private TestRun run(String avro, String more) {
        return new TestRun(
                        "producers: {rate: 100}, records: {avro: {%s, registry: {url: '%s/', username: key, passwordSecret: {name: s, key: p}}}}, %s"
                                .formatted(avro, url, more))
                .secret("s", Map.of("p", "registry-MARKER"))
                .configMap("schemas", Map.of("change.avsc", schema));
    }

    @EachEngine
    void confluentsDeserializerReadsWhatTwoWorkersWrote(String engine) throws Exception {
        call(
                "POST",
                "/subjects/other-" + engine + "/versions",
                Map.of("schema", "{\"type\": \"fixed\", \"size\": 1, \"name\": \"" + engine + "\"}"));
        BenchmarkStatus status = run(
                        "configMap: schemas, key: change.avsc, maxDepth: 2",
                        "topic: {keep: true}, workers: {count: 2}, engine: " + engine)
                .status();
        String topic = kafka.named(status.run().id()).get(0);

        assertThat(status.results().delivery()).as(status.message()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
        assertThat(subjects("")).as("a kept topic keeps its subject").contains(topic + "-value");
        assertThat(decodedByConfluent(topic))
                .hasSize(100)
                .allMatch(change -> change.at("/source/table").asText().equals("orders"))
                .anyMatch(change -> change.at("/after/total").asText().matches("\\d+\\.\\d\\d"));
    }

    @Test
    void onlyTheRunsOwnSubjectsAreDeleted() throws Exception {
        call("POST", "/subjects/theirs-value/versions", Map.of("schema", schema));
        List<String> during = new ArrayList<>();
        BenchmarkStatus status = new TestRun(
                        "kafka: {configSecret: {name: s}}, topic: {count: 2}, producers: {rate: 10}, records: {avro: {schema: "
                                + Documents.write(schema) + "}}")
                .secret(
                        "s",
                        Map.of(
                                "client.properties",
                                "bootstrap.servers=%s\nschema.registry.url=http://%s,%s\nbasic.auth.credentials.source=USER_INFO\nbasic.auth.user.info=%s"
                                        .formatted(kafka.address(), TestKafka.closedAddress(), url, LOGIN)))
                .beforeStart(started -> during.add(subjects("")))
                .status();

        TestRun.assertEnded(status, Phase.Passed, "ThresholdsMet");
        assertThat(during.get(0))
                .contains(status.run().id() + "-s0-t0-value", status.run().id() + "-s0-t1-value");
        assertThat(subjects("?deleted=true"))
                .contains("theirs-value")
                .doesNotContain(status.run().id());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "schema.registry.url=http://key:registry%%2DMARKER@%s",
                "schema.registry.url=http://%s\nbasic.auth.credentials.source=SASL_INHERIT\n"
                        + "sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username='key' password='registry-MARKER';"
            })
    void theLoginMayBeInTheUrlOrBeKafkasOwn(String settings) {
        new TestRun("kafka: {configSecret: {name: s}}, producers: {rate: 10}, records: {avro: {schema: '\"string\"'}}")
                .secret(
                        "s",
                        Map.of(
                                "client.properties",
                                "bootstrap.servers=" + kafka.address() + "\n"
                                        + settings.formatted(url.replace("http://", ""))))
                .beforeStart(started ->
                        assertThat(subjects("")).contains(started.run().id()))
                .passed();
    }

    @Test
    void aSubjectThatExistsAlreadyIsNeitherUsedNorDeleted() throws Exception {
        BenchmarkStatus status = run("configMap: schemas, key: change.avsc", "")
                .beforeTopics(named -> call(
                        "POST", "/subjects/" + TestRun.topicOf(named) + "-value/versions", Map.of("schema", schema)))
                .status();
        TestRun.assertEnded(status, Phase.Error, "RegistryFailed");
        assertThat(subjects("")).contains(status.run().id());
    }

    @Test
    void anExistingTopicGetsOnlyRecordsWhoseSchemaItsSubjectHas() throws Exception {
        String topic = kafka.newTopic(1);
        String versions = "/subjects/" + topic + "-value/versions";
        call("POST", versions, Map.of("schema", "\"string\""));
        TestRun.assertEnded(
                run("configMap: schemas, key: change.avsc", "topic: {existing: [" + topic + "]}")
                        .status(),
                Phase.Error,
                "TopicUnsuitable");
        assertThat(kafka.endOffsets(topic)).isZero();
        BenchmarkStatus status = run("schema: '\"string\"'", "topic: {existing: [" + topic + "]}")
                .status();
        TestRun.assertEnded(status, Phase.Passed, "ThresholdsMet");
        assertThat(ByteBuffer.wrap(kafka.read(topic, 1).get(0).value()).getInt(1))
                .isEqualTo(call("GET", versions + "/1", null).path("id").asInt());
        assertThat(call("GET", versions, null)).hasSize(1);
        assertThat(subjects("?deleted=true")).doesNotContain(status.run().id());
    }

    @Test
    void aSubjectsSchemaIsUsedWithItsReferences() throws Exception {
        call(
                "POST",
                "/subjects/money/versions",
                Map.of(
                        "schema",
                        "{\"type\": \"record\", \"name\": \"Money\", \"fields\": [{\"name\": \"cents\", \"type\": \"long\"}]}"));
        call(
                "POST",
                "/subjects/payments/versions",
                Map.of(
                        "schema",
                        "{\"type\": \"record\", \"name\": \"Payment\", \"fields\": [{\"name\": \"sum\", \"type\": \"Money\"}]}",
                        "references",
                        List.of(Map.of("name", "Money", "subject", "money", "version", 1))));
        String topic = kafka.newTopic(1);
        String before = subjects("?deleted=true");
        run("subject: payments", "topic: {existing: [" + topic + "]}").passed();

        assertThat(subjects("?deleted=true")).isEqualTo(before);
        assertThat(decodedByConfluent(topic))
                .hasSize(100)
                .allMatch(payment -> payment.at("/sum/cents").isIntegralNumber());
    }

    @Test
    void aSchemaThatHasNoValuesIsAnError() throws IOException {
        call(
                "POST",
                "/subjects/endless/versions",
                Map.of(
                        "schema",
                        "{\"type\": \"record\", \"name\": \"Loop\", \"fields\": [{\"name\": \"again\", \"type\": \"Loop\"}]}"));
        BenchmarkStatus status = run("subject: endless", "").status();
        TestRun.assertEnded(status, Phase.Error, "SchemaInvalid");
        assertThat(status.message()).contains("Subject endless", "in the field again");
    }

    @Test
    void aRegistryIsReachedOverTlsWithTheSpecsOrTheClientFilesTrust() throws Exception {
        Certificates identity = Certificates.issue("broker", "RSA", kafka.clusterCa);
        char[] password = Certificates.STORE_PASSWORD.toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(new ByteArrayInputStream(identity.store("PKCS12", true)), password);
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, password);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        HttpsServer https = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        https.setHttpsConfigurator(new HttpsConfigurator(tls));
        https.createContext("/apis/ccompat/v7/subjects/text/versions/latest", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(
                        "Bearer token-MARKER"
                                        .equals(exchange.getRequestHeaders().getFirst("Authorization"))
                                ? 200
                                : 401,
                        0);
                exchange.getResponseBody()
                        .write(Documents.write(Map.of("id", 258, "schema", "\"string\""))
                                .getBytes(UTF_8));
            }
        });
        https.start();
        try {
            String secure = "https://127.0.0.1:" + https.getAddress().getPort() + "/apis/ccompat/v7";
            String topic = kafka.newTopic(1);
            Map<String, String> secret = Map.of(
                    "t",
                    "token-MARKER",
                    "ca.crt",
                    kafka.clusterCa.certificatePem(),
                    "client.properties",
                    "bootstrap.servers=%s\nschema.registry.url=%s\nbearer.auth.token=token-MARKER\nschema.registry.ssl.truststore.type=PEM\nschema.registry.ssl.truststore.location=/etc/ca.crt"
                            .formatted(kafka.address(), secure));
            for (String connection : List.of(
                    "records: {avro: {subject: text, registry: {url: '" + secure
                            + "', bearerTokenSecret: {name: s, key: t}, tls: {trustedCertificates: [{name: s, key: ca.crt}]}}}}",
                    "records: {avro: {subject: text}}, kafka: {configSecret: {name: s}}")) {
                new TestRun(connection + ", producers: {rate: 5}, topic: {existing: [" + topic + "]}")
                        .secret("s", secret)
                        .passed();
            }
            assertThat(kafka.log(topic))
                    .hasSize(10)
                    .allSatisfy(record -> assertThat(record.value()).startsWith(0, 0, 0, 1, 2));
        } finally {
            https.stop(0);
        }
    }

    @Test
    void aTokenWithALineBreakIsRefusedAndNotQuoted() {
        BenchmarkStatus status = new TestRun("records: {avro: {subject: payments}}, kafka: {configSecret: {name: s}}")
                .secret(
                        "s",
                        Map.of(
                                "client.properties",
                                "bootstrap.servers=%s\nschema.registry.url=%s\nbearer.auth.token=MARKER\\nMARKER"
                                        .formatted(kafka.address(), url)))
                .status();
        TestRun.assertEnded(status, Phase.Error, "InvalidClientConfig");
        assertThat(status.message()).contains("Authorization", "line break").doesNotContain("MARKER");
    }

    @Test
    void aWrongLoginAndAMissingSubjectAreErrors() {
        BenchmarkStatus refused = new TestRun("records: {avro: {subject: payments, registry: {url: '" + url
                        + "', bearerTokenSecret: {name: s, key: t}}}}")
                .secret("s", Map.of("t", "wrong-MARKER"))
                .status();
        TestRun.assertEnded(refused, Phase.Error, "RegistryFailed");
        assertThat(refused.message()).contains("refused GET /subjects/payments", "basic.auth.user.info");
        assertThat(run("subject: absent", "").status().message()).contains("has no subject absent");
    }
}
