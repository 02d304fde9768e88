package io.kafkabench.cli.install;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.api.Release;
import io.kafkabench.cli.cluster.ClusterOptions;
import io.kafkabench.cli.process.Programs;
import io.kafkabench.protocol.report.Protocol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the installer's commands with stand-ins for the programs. e2e/install-test runs it against a real cluster and registry. */
class InstallerTest {
    @TempDir
    Path bin;

    private final List<String> progress = new ArrayList<>();

    private Duration waitForRuns = Duration.ofMinutes(1);

    private void program(String name, String body) throws IOException {
        assertThat(Files.writeString(
                                bin.resolve(name),
                                "#!/bin/sh\necho \"" + name + " $*\" >> " + bin.resolve("calls") + "\n" + body)
                        .toFile()
                        .setExecutable(true))
                .isTrue();
    }

    private void cluster(String context, String... architectures) throws IOException {
        program(
                "kubectl",
                "case $1 in config) echo " + context + ";; get) [ $2 = kafkabenchmarks ] && { cat "
                        + bin.resolve("runs") + "; [ -e " + bin.resolve("ends") + " ] && echo '{}' > "
                        + bin.resolve("runs") + "; exit 0; }; echo '{\"items\": ["
                        + Arrays.stream(architectures)
                                .map(each -> "{\"status\": {\"nodeInfo\": {\"architecture\": \"" + each + "\"}}}")
                                .collect(joining(","))
                        + "]}';; esac");
        program("helm", "");
        Files.writeString(bin.resolve("runs"), "{}");
        program("mvn", "");
    }

    private String install(String registry) throws IOException {
        new Installer(new Programs(bin.toString()), Path.of(".."), new ClusterOptions(), progress::add)
                .install(new Installer.Options(
                        registry, false, null, List.of(), List.of(), List.of(), Optional.of(waitForRuns), false));
        return Files.readString(bin.resolve("calls"));
    }

    @ParameterizedTest
    @CsvSource({
        "kind-dev,kind,kind load image-archive --name=dev",
        "k3d-dev,k3d,k3d image import --mode=direct --cluster=dev",
        "minikube,minikube,minikube image load --profile=minikube"
    })
    void aLocalClusterHasTheImagesLoadedForItsArchitecture(String context, String tool, String command)
            throws IOException {
        cluster(context, "arm64");
        program(
                tool,
                "grep -o 'tag=[^ ]*' " + bin.resolve("calls")
                        + " | sed 's,tag=\\(.*\\),localhost/kafkabench-operator:\\1 localhost/kafkabench-worker:\\1,'");
        assertThat(install(null))
                .containsSubsequence(
                        "platforms=linux/arm64 ",
                        command + " ../operator/",
                        command + " ../worker-image/",
                        "kubectl apply",
                        "helm upgrade --install",
                        "architectures={arm64}");
        assertThat(progress.get(0)).endsWith("of the context " + context);
        assertThat(Files.readAllLines(bin.resolve("calls")))
                .filteredOn(call -> call.matches("(kubectl (apply|get)|helm) .*"))
                .hasSize(5)
                .allMatch(call -> call.contains("context=" + context));
    }

    @Test
    void aMixedClusterGetsBothArchitecturesOverVerifiedTls() throws IOException {
        cluster("production", "arm64", "amd64", "arm64");
        assertThat(install("registry.example/team"))
                .contains(
                        "platforms=linux/amd64,linux/arm64 ",
                        "allowInsecureRegistries=false",
                        "worker.image.repository=registry.example/team/kafkabench-worker");
    }

    @Test
    void publishedImagesNeedNoMaven() throws IOException {
        cluster("production", "amd64");
        Files.delete(bin.resolve("mvn"));
        new Installer(new Programs(bin.toString()), Path.of(".."), new ClusterOptions(), progress::add)
                .install(new Installer.Options(
                        "registry.example/team", true, null, List.of(), List.of(), List.of(), Optional.empty(), true));

        assertThat(bin.resolve("calls"))
                .content()
                .contains(
                        "demoKafka.image.repository=registry.example/team/kafkabench-demo",
                        "worker.image.tag=" + Release.VERSION + " ",
                        "architectures={amd64,arm64}");
    }

    @Test
    void whatIsMissingIsNamedBeforeAnythingIsBuilt() throws IOException {
        assertThatThrownBy(() -> install(null)).hasMessageContainingAll("kubectl is not on the PATH", "helm.sh");
        cluster("production", "amd64");
        assertThatThrownBy(() -> install(null)).hasMessageContainingAll("production", "--registry");
        cluster("kind-dev", "amd64");
        assertThatThrownBy(() -> install(null)).hasMessageContaining("kind is not on the PATH");
        assertThat(bin.resolve("calls")).content().doesNotContain("mvn");
    }

    @Test
    void aFailedPushIsNamedAndTheClusterIsLeftAlone() throws IOException {
        cluster("production", "amd64");
        program(
                "mvn",
                "echo '[ERROR] Failed to execute goal jib-maven-plugin: Unauthorized for registry.example/team'; exit 1");
        assertThatThrownBy(() -> install("registry.example/team"))
                .hasMessageContainingAll("The push to registry.example/team failed", "docker login", "Unauthorized");
        assertThat(bin.resolve("calls")).content().doesNotContain("apply", "helm");
    }

    @Test
    void anImageThatMinikubeDidNotLoadIsNoticed() throws IOException {
        cluster("minikube", "amd64");
        program("minikube", "");
        assertThatThrownBy(() -> install(null)).hasMessageContaining("minikube did not load");
    }

    @Test
    void aClusterWithNoNodesTakesTheArchitectureFromTheOption() throws IOException {
        cluster("production");
        assertThatThrownBy(() -> install("k3d-r.localhost:5000")).hasMessageContaining("--architecture");
        new Installer(new Programs(bin.toString()), Path.of(".."), new ClusterOptions(), progress::add)
                .install(new Installer.Options(
                        "k3d-r.localhost:5000",
                        false,
                        null,
                        List.of(),
                        List.of(),
                        List.of("arm64"),
                        Optional.of(waitForRuns),
                        false));
        assertThat(bin.resolve("calls")).content().contains("platforms=linux/arm64 ", "allowInsecureRegistries=true");
    }

    private static String run(String name, String stage, String more) {
        return "{\"metadata\": {\"namespace\": \"team\", \"name\": \"" + name
                + "\"}, \"status\": {\"run\": {\"id\": \"x\", \"number\": 1, \"specHash\": \"\", \"concurrencyKey\": \"\", \"workers\": 1, \"startTime\": \"2026-01-01T00:00:00Z\", \"stageTime\": \"2026-01-01T00:00:00Z\", \"stage\": \""
                + stage + "\"" + more + "}}}";
    }

    @Test
    void anUpgradeWaitsOnlyForRunsOfAnotherProtocol() throws IOException {
        cluster("production", "amd64");
        Files.writeString(
                bin.resolve("runs"),
                "{\"items\": ["
                        + String.join(
                                ",",
                                run("old", "Working", ""),
                                run("done", "Done", ""),
                                run("queued", "Queued", ""),
                                run("same", "Working", ", \"protocol\": " + Protocol.VERSION))
                        + "]}");
        waitForRuns = Duration.ZERO;

        assertThatThrownBy(() -> install("registry.example"))
                .hasMessageContainingAll("because team/old still ran", "--wait-for-runs");
        assertThat(bin.resolve("calls")).content().doesNotContain("apply", "helm");

        waitForRuns = Duration.ofMinutes(1);
        Files.createFile(bin.resolve("ends"));
        assertThat(install("registry.example"))
                .containsSubsequence(
                        "get kafkabenchmarks", "get kafkabenchmarks", "get kafkabenchmarks", "helm upgrade");
        assertThat(progress).anyMatch(line -> line.startsWith("Waiting for team/old to end"));
    }
}
