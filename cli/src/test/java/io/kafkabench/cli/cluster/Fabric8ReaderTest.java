package io.kafkabench.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.cli.support.TestKafka;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the reader that is used without kubectl. The end-to-end tests cover the one that uses it. */
@org.junit.jupiter.api.parallel.Isolated
class Fabric8ReaderTest {
    @TempDir
    Path folder;

    @AfterEach
    void forgetTheKubeconfig() {
        System.clearProperty("kubeconfig");
        System.clearProperty("no.proxy");
    }

    private Fabric8Reader connect(String server, String user, String cluster) throws IOException {
        return Fabric8Reader.connect(
                Files.writeString(
                                folder.resolve("config"),
                                "current-context: c\ncontexts: [{name: c, context: {cluster: c, user: u, namespace: team}}]\nclusters: [{name: c, cluster: {server: '"
                                        + server + "', " + cluster + "}}]\nusers: [{name: u, user: {" + user + "}}]")
                        .toString(),
                null);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tokenFile: token | '' | tokenFile",
                "as: ann | '' | uses as",
                "token: t | tls-server-name: api | tls-server-name",
                "token: t | proxy-url: 'http://127.0.0.1:1' | proxy-url",
                "exec: {apiVersion: client.authentication.k8s.io/v1, command: 'false'} | '' | exec plugin"
            })
    void aSettingThatItWouldIgnoreIsRefusedByName(String user, String cluster, String named) {
        assertThatThrownBy(() -> connect("https://" + TestKafka.closedAddress(), user, cluster))
                .hasMessageContainingAll(named, "kubectl");
    }

    @Test
    void aWildcardInNoProxyIsTakenAndAFailureShowsItsCause() throws IOException {
        System.setProperty("no.proxy", "*.corp.example,127.0.0.1");
        try (Fabric8Reader reader = connect("https://" + TestKafka.closedAddress(), "token: t", "")) {
            assertThat(reader.defaultNamespace()).isEqualTo("team");
            assertThatThrownBy(() -> reader.get("/version")).hasMessageContaining("ConnectException");
        }
    }
}
