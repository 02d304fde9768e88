package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kerby.kerberos.kerb.server.SimpleKdcServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs against a real KDC, Apache Kerby's, and a broker that takes only GSSAPI on one listener. */
@Tag("full")
class KerberosIT {
    @TempDir
    static Path folder;

    private static SimpleKdcServer kdc;
    private static EmbeddedKafka kafka;
    private static final int PORT = TestKafka.freePort();

    @BeforeAll
    static void start() throws Exception {
        kdc = new SimpleKdcServer();
        kdc.setWorkDir(folder.toFile());
        kdc.setKdcHost("127.0.0.1");
        kdc.setKdcRealm("BENCH.EXAMPLE");
        kdc.setKdcTcpPort(TestKafka.freePort());
        kdc.setAllowUdp(false);
        kdc.init();
        kdc.start();
        kdc.createAndExportPrincipals(folder.resolve("broker.keytab").toFile(), "events/localhost");
        kdc.createAndExportPrincipals(folder.resolve("bench.keytab").toFile(), "bench");
        kdc.createPrincipal("other");
        kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                        "127.0.0.1",
                        0,
                        1,
                        settings -> {
                            Stream.of("listeners", "advertised.listeners")
                                    .forEach(key -> settings.put(key, settings.get(key) + ",KRB://localhost:" + PORT));
                            settings.put(
                                    "listener.security.protocol.map",
                                    settings.get("listener.security.protocol.map") + ",KRB:SASL_PLAINTEXT");
                            settings.put("sasl.kerberos.service.name", "events");
                            settings.put(
                                    "listener.name.krb.gssapi.sasl.jaas.config",
                                    "com.sun.security.auth.module.Krb5LoginModule required useKeyTab=true storeKey=true principal=\"events/localhost\" keyTab=\""
                                            + folder.resolve("broker.keytab") + "\";");
                        },
                        List.of("-XX:TieredStopAtLevel=1", "-Djava.security.krb5.conf=" + folder.resolve("krb5.conf"))),
                () -> false);
    }

    @AfterAll
    static void stop() throws Exception {
        kafka.close();
        kdc.stop();
    }

    private static TestRun run(String principal, String service, String keytab, EngineKind engine) throws IOException {
        return new TestRun("engine: " + engine + ", producers: {rate: 50}, kafka: {bootstrapServers: 'localhost:" + PORT
                        + "', sasl: {mechanism: GSSAPI, username: " + principal + ", serviceName: " + service
                        + ", keytabSecret: {name: krb, key: keytab}, krb5ConfSecret: {name: krb, key: conf}}}")
                .secret(
                        "krb",
                        Map.of(
                                "keytab",
                                Files.readAllBytes(folder.resolve(keytab)),
                                "conf",
                                Files.readString(folder.resolve("krb5.conf"))))
                .inProcesses();
    }

    @EachEngine
    void aKeytabAuthenticatesToTheBroker(EngineKind engine) throws IOException {
        assertThat(run("bench@BENCH.EXAMPLE", "events", "bench.keytab", engine)
                        .passed()
                        .consume()
                        .records())
                .isEqualTo(50);
    }

    @ParameterizedTest
    @CsvSource({
        "other,events,bench.keytab,AuthenticationFailed,keytab holds",
        "bench,kafka,bench.keytab,AuthenticationFailed,serviceName",
        "bench,events,krb5.conf,InvalidClientConfig,is not a keytab"
    })
    void aWrongPrincipalServiceOrFileIsNamed(
            String principal, String service, String keytab, String reason, String remedy) throws IOException {
        BenchmarkStatus status =
                run(principal, service, keytab, EngineKind.Client).status();
        TestRun.assertEnded(status, Phase.Error, reason);
        assertThat(status.message()).contains(remedy);
    }
}
