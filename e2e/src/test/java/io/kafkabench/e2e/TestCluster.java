package io.kafkabench.e2e;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.Release;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.process.ScratchFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.TopicPartition;

/** The shared setup: the chart under restricted Pod Security, and a broker that pods reach at {@code KAFKA_HOST}. */
final class TestCluster {
    static final String HOST = requireNonNull(
            System.getenv("KAFKA_HOST"), "set KAFKA_HOST to an address of this machine that pods can reach");
    static final String PASSWORD = "e2e-MARKER-password";
    static final String OPERATOR = "kubectl -n kafkabench ";

    private static TestCluster shared;

    final ScratchFolder folder = ScratchFolder.create();
    final EmbeddedKafka kafka;
    final Admin admin;
    final String secured = HOST + ":19093";
    final String tls = HOST + ":19094";
    final String mutualTls = HOST + ":19095";
    final String certificate;

    private TestCluster() throws Exception {
        String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool") + " -keystore "
                + folder.path().resolve("broker.p12") + " -storepass broker -alias broker ";
        Shell.run(keytool + "-genkeypair -keyalg EC -dname CN=broker -ext san=ip:" + HOST);
        certificate = Shell.run(keytool + "-exportcert -rfc");
        kafka = broker(
                Map.of(
                        "ssl.keystore.location",
                        folder.path().resolve("broker.p12").toString(),
                        "ssl.keystore.password",
                        "broker",
                        "ssl.truststore.type",
                        "PEM",
                        "ssl.truststore.certificates",
                        certificate,
                        "listener.name.mutual.ssl.client.auth",
                        "required",
                        "sasl.enabled.mechanisms",
                        "SCRAM-SHA-512",
                        "listener.name.secured.scram-sha-512.sasl.jaas.config",
                        "org.apache.kafka.common.security.scram.ScramLoginModule required;"),
                true);
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()));
        admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(
                        "bench", new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096), PASSWORD)))
                .all()
                .get();
        new TestNamespace("kafkabench");
        install("");
    }

    static synchronized TestCluster get() {
        try {
            shared = shared == null ? new TestCluster() : shared;
            return shared;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    static void install(String values) {
        Shell.run("helm upgrade --install kafkabench helm/kafkabench -n kafkabench --reset-values --wait --timeout 3m"
                + values);
    }

    EmbeddedKafka broker(Map<String, String> more, boolean withSecuredListener) throws IOException {
        return EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                        HOST,
                        0,
                        1,
                        settings -> {
                            settings.putAll(more);
                            if (withSecuredListener) {
                                Stream.of("listeners", "advertised.listeners")
                                        .forEach(key -> settings.put(
                                                key,
                                                settings.get(key) + ",SECURED://" + secured + ",TLS://" + tls
                                                        + ",MUTUAL://" + mutualTls));
                                settings.put(
                                        "listener.security.protocol.map",
                                        settings.get("listener.security.protocol.map")
                                                + ",SECURED:SASL_SSL,TLS:SSL,MUTUAL:SSL");
                            }
                        },
                        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")),
                () -> false);
    }

    /** Returns the topics and groups whose names contain the text. */
    List<String> named(String text) throws Exception {
        return Stream.concat(
                        admin.listTopics().names().get().stream(),
                        admin.listGroups().all().get().stream().map(GroupListing::groupId))
                .filter(name -> name.contains(text))
                .toList();
    }

    /** Returns the key of {@link #certificate}, which the broker also trusts as a client's. */
    String privateKey() throws Exception {
        char[] password = "broker".toCharArray();
        byte[] key = KeyStore.getInstance(folder.path().resolve("broker.p12").toFile(), password)
                .getKey("broker", password)
                .getEncoded();
        return "-----BEGIN PRIVATE KEY-----\n" + Base64.getMimeEncoder().encodeToString(key)
                + "\n-----END PRIVATE KEY-----\n";
    }

    long records(String topic) throws Exception {
        TopicPartition only = new TopicPartition(topic, 0);
        return admin.listOffsets(Map.of(only, OffsetSpec.latest()))
                .partitionResult(only)
                .get()
                .offset();
    }

    static List<String> operatorPods() {
        return Shell.run(
                        OPERATOR + "get pods -o",
                        "go-template={{range .items}}{{if not .metadata.deletionTimestamp}}{{.metadata.name}}{{\"\\n\"}}{{end}}{{end}}")
                .lines()
                .toList();
    }

    static String metrics() {
        return Shell.run("kubectl get --raw /api/v1/namespaces/kafkabench/pods/"
                + operatorPods().get(0) + ":8080/proxy/metrics");
    }

    /** Unpacks the command's tarball outside the checkout, and returns its bin folder. */
    synchronized Path bin() {
        Path bin = folder.path().resolve("kafkabench-" + Release.VERSION + "/bin");
        if (!Files.exists(bin)) {
            Shell.run("tar xzf cli/target/kafkabench-" + Release.VERSION + ".tar.gz -C " + folder.path());
        }
        return bin;
    }

    /** Runs the body while a node or the API server ("api") is unreachable. Mark the test {@link NeedsTestbed}. */
    static <T> T whilePartitioned(String what, Callable<T> body) throws Exception {
        Shell.run(System.getenv("TESTBED") + " cut " + what);
        try {
            return body.call();
        } finally {
            Shell.run(System.getenv("TESTBED") + " mend " + what);
        }
    }

    private void close() {
        try {
            kafka.close();
            folder.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
