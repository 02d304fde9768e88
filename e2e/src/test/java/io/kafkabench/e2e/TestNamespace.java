package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.cli.output.ResourceFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** One test's namespace, under the restricted Pod Security level, and the one benchmark in it. */
final class TestNamespace {
    final String name;
    String benchmark = "b";

    TestNamespace(String name) {
        this.name = name;
        Shell.call(
                        "{apiVersion: v1, kind: Namespace, metadata: {name: " + name
                                + ", labels: {pod-security.kubernetes.io/enforce: restricted}}}",
                        List.of("kubectl", "apply", "-f", "-"))
                .ok();
    }

    Shell call(String line, String... more) {
        return Shell.call("kubectl -n " + name + " " + line, more);
    }

    String kubectl(String line, String... more) {
        return call(line, more).ok();
    }

    Shell tryApply(String yaml) {
        return Shell.call(yaml, List.of("kubectl", "-n", name, "apply", "-f", "-"));
    }

    /** Returns a benchmark from a YAML map without braces, whose fields override a light load on the shared broker. */
    String resource(String yaml) {
        ObjectNode spec = (ObjectNode)
                YamlDocument.value(
                        "defaults",
                        "{kafka: {bootstrapServers: '" + TestCluster.get().kafka.bootstrapServers()
                                + "'}, topic: {partitions: 1}, producers: {rate: 200}, warmup: 0s, duration: 2s, concurrency: Allow}");
        return ResourceFormat.yaml(ResourceFormat.resource(
                benchmark, spec.setAll((ObjectNode) YamlDocument.value("spec", "{" + yaml + "}"))));
    }

    TestNamespace apply(String yaml) {
        tryApply(resource(yaml)).ok();
        return this;
    }

    BenchmarkStatus status() {
        return Documents.convert(
                YamlDocument.value("status", kubectl("get kbench " + benchmark + " -o jsonpath={.status}")),
                BenchmarkStatus.class);
    }

    BenchmarkStatus until(Predicate<BenchmarkStatus> condition) {
        return await().atMost(Duration.ofMinutes(4))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofSeconds(1))
                .until(this::status, condition);
    }

    /** Waits until the status has live metrics, and returns it. */
    BenchmarkStatus measuring() {
        BenchmarkStatus status =
                until(now -> (now.summary() != null && now.summary().produce() != null)
                        || (now.phase() != null && now.phase().isOutcome()));
        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Running);
        return status;
    }

    BenchmarkStatus finished() {
        kubectl("wait --for=condition=Finished --timeout=4m kafkabenchmark/" + benchmark);
        return status();
    }

    BenchmarkStatus cleanedUp() {
        finished();
        return until(now -> now.run().stage() == RunStage.Done);
    }

    List<String> pods(String field) {
        return kubectl(
                        "get pods -l app.kubernetes.io/component=worker --sort-by=.metadata.name --no-headers -o custom-columns=X:"
                                + field)
                .lines()
                .toList();
    }

    String events() {
        return kubectl("events --for kafkabenchmark/" + benchmark);
    }

    String leftovers() {
        return kubectl(
                "get jobs,pods,configmaps,roles,rolebindings,serviceaccounts -l app.kubernetes.io/managed-by=kafkabench -o name");
    }

    /** Writes a kubeconfig for a service account of this namespace. Its only context, "own", is not set as current. */
    Path kubeconfigOf(String account) throws IOException {
        ObjectNode config =
                (ObjectNode) Documents.JSON.readTree(Shell.run("kubectl config view --minify --flatten -o json"));
        ((ObjectNode) config.at("/users/0"))
                .putObject("user")
                .put("token", kubectl("create token " + account).strip());
        ((ObjectNode) config.at("/contexts/0")).put("name", "own");
        return Files.writeString(
                TestCluster.get().folder.path().resolve(name + "-" + account + ".kubeconfig"),
                config.without("current-context").toString());
    }

    /** Installs an admission policy that patches this namespace's pods, as a service mesh or a policy engine would. */
    void mutatePods(String patch) {
        String policy = "{apiVersion: admissionregistration.k8s.io/v1, metadata: {name: " + name
                + "}, kind: MutatingAdmissionPolicy";
        tryApply(policy
                        + ", spec: {reinvocationPolicy: Never, matchConstraints: {namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: "
                        + name + "}},"
                        + " resourceRules: [{apiGroups: [''], apiVersions: [v1], operations: [CREATE], resources: [pods]}]}, mutations: [{patchType: JSONPatch, jsonPatch: {expression: \"["
                        + patch
                        + ", JSONPatch{op: 'add', path: '/metadata/labels', value: object.metadata.labels}, JSONPatch{op: 'add', path: '/spec/hostname', value: 'mutated'}]\"}}]}}\n---\n"
                        + policy + "Binding, spec: {policyName: " + name + "}}")
                .ok();
        String security =
                "\"securityContext\": {\"allowPrivilegeEscalation\": false, \"runAsNonRoot\": true, \"capabilities\": {\"drop\": [\"ALL\"]}, \"seccompProfile\": {\"type\": \"RuntimeDefault\"}}";
        await().atMost(Duration.ofMinutes(1))
                .until(() -> call(
                                "run probe --image=none --dry-run=server -o yaml",
                                "--overrides={\"spec\": {\"containers\": [{\"name\": \"p\", \"image\": \"none\", "
                                        + security + "}]}}")
                        .output()
                        .contains("mutated"));
    }
}
