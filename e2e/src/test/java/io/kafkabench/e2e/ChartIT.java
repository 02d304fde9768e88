package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.core.spec.SpecIdentity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated
class ChartIT {
    private final TestCluster cluster = TestCluster.get();

    @Test
    void theStoredCrdEqualsTheFile() throws IOException {
        String file = Files.readString(Shell.ROOT.resolve("crds/kafkabenchmarks.yaml"));
        ObjectNode stored = (ObjectNode) Documents.JSON
                .readTree(Shell.run("kubectl get crd kafkabenchmarks.kafkabench.io -o json"))
                .get("spec");
        assertThat(SpecIdentity.differences(
                        YamlDocument.parse("crd", file).get(0).root().at("/spec/versions/0"), stored.at("/versions/0")))
                .isEmpty();
        assertThat(file).doesNotContainPattern("imum: .*[.E]");
    }

    @Test
    void itInstallsAsFluxVersionsItAndAsAConditionalSubchart() {
        Path folder = cluster.folder.path();
        Shell.run("helm package helm/kafkabench --version 0.1.0+5440f899e459 -d " + folder);
        String objects = Shell.run(
                "helm template other " + folder
                        + "/kafkabench-0.1.0+5440f899e459.tgz -n default --set crd.enabled=false,enabled=true,demoKafka.enabled=true,architectures={arm64},worker.imagePullSecrets[0].name=pull");
        assertThat(objects).contains("kafkabench-0.1.0_5440f899e459", "\"values\":[\"arm64\"]", "value: \"pull,\"");
        Shell.call(objects, List.of("kubectl", "apply", "--dry-run=server", "-f", "-"))
                .ok();
    }

    @Test
    void theCommandReadsWhateverKubeconfigKubectlReads() throws IOException {
        TestNamespace namespace = new TestNamespace("kubeconfigs");
        namespace.kubectl(
                "create rolebinding viewer --clusterrole=kafkabench-viewer --serviceaccount=kubeconfigs:default");
        namespace.apply("producers: {rate: 0}").finished();
        String token = namespace.kubectl("create token default").strip();
        ObjectNode config =
                (ObjectNode) Documents.JSON.readTree(Shell.run("kubectl config view --minify --flatten -o json"));
        ObjectNode administrator = config.at("/users/0/user").deepCopy();

        String credential = Documents.write(Map.of(
                "apiVersion",
                "client.authentication.k8s.io/v1",
                "kind",
                "ExecCredential",
                "status",
                Map.of("token", token)));
        Function<Object, Shell> report = user -> {
            ((ObjectNode) config.at("/users/0")).set("user", Documents.JSON.valueToTree(user));
            return Shell.call(
                    config.toString(),
                    List.of(
                            "sh",
                            "-c",
                            "cat > $0; NO_PROXY='*.corp.example' $1/kafkabench report b -n kubeconfigs --kubeconfig $0",
                            cluster.folder.path() + "/any.kubeconfig",
                            cluster.bin().toString()));
        };

        assertThat(report.apply(Map.of(
                                "tokenFile",
                                Files.writeString(cluster.folder.path().resolve("token"), token)
                                        .toString()))
                        .ok())
                .contains("b: Error");
        assertThat(report.apply(Map.of(
                                "exec",
                                Map.of(
                                        "apiVersion",
                                        "client.authentication.k8s.io/v1",
                                        "interactiveMode",
                                        "Never",
                                        "command",
                                        "sh",
                                        "args",
                                        List.of("-c", "echo notice >&2; echo '" + credential + "'"))))
                        .ok())
                .contains("b: Error");
        assertThat(report.apply(administrator.put("as", "nobody")).output()).contains("\"nobody\" cannot get");
        ((ObjectNode) config.at("/clusters/0/cluster")).put("tls-server-name", "another.example");
        assertThat(report.apply(Map.of("token", token)).output()).contains("another.example");
    }
}
