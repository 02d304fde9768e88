package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.status.Phase;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the admission policy, and the operator's limits, with a user who has only the role kafkabench-editor. */
class RightsIT {
    private static final String EDITOR = "--as=system:serviceaccount:rights:default";
    private static final String LOGIN =
            "kafka: {bootstrapServers: 'a:1', sasl: {mechanism: PLAIN, username: u, passwordSecret: {name: s, key: k}}}";
    private static TestNamespace namespace;

    @BeforeAll
    static void bindTheEditor() {
        TestCluster.get();
        namespace = new TestNamespace("rights");
        namespace.kubectl("create rolebinding editor --clusterrole=kafkabench-editor --serviceaccount=rights:default");
        await().until(() -> tryAsEditor("probe", LOGIN).output().contains("power of creating a pod"));
    }

    private static Shell tryAsEditor(String name, String spec) {
        namespace.benchmark = name;
        return Shell.call(
                namespace.resource("suspend: true, " + spec),
                List.of("kubectl", "-n", "rights", "apply", "--dry-run=server", "-f", "-", EDITOR));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "variants: [{name: a}, {name: b, kafka: {configSecret: {name: theirs}}}]",
                "variants: [{name: a}, {name: b, set: {records.sample: {topic: t}}}]",
                "variants: [{name: a}, {name: b, monitoring: {prometheus: {url: 'http://p', bearerTokenSecret: {name: s, key: k}}}}]",
                "kafka: {configSecret: {name: s}}",
                "kafka: {bootstrapServers: 'a:1', tls: {clientCertificate: {name: s}}}",
                "kafka: {strimzi: {cluster: k, user: u}}",
                "records: {file: {configMap: c, key: k}}",
                "records: {sample: {topic: t, kafka: {configSecret: {name: s}}}}",
                "workloads: [{name: a, records: {avro: {subject: s, registry: {url: 'http://a', bearerTokenSecret: {name: s, key: k}}}}}]",
                "workloads: [{name: a, consumers: {source: {topics: [t], kafka: {configSecret: {name: s}}}}}]",
                "monitoring: {prometheus: {url: 'http://a', bearerTokenSecret: {name: s, key: k}}}",
                "sweep: [{field: records, values: [{file: {configMap: c, key: k}}]}]",
                "workers: {serviceAccountName: a}",
                "workers: {env: [{name: A, value: b}]}",
                "workers: {labels: {a: b}}",
                "workers: {annotations: {a: b}}"
            })
    void whatHasThePowerOfAPodNeedsTheRightToCreateOne(String spec) {
        assertThat(tryAsEditor("new", spec).output()).contains("you may not create pods in this namespace");
    }

    @Test
    void brokersInAnotherNamespaceNeedTheRightToListTheirPods() {
        String pods = "kafka: {bootstrapServers: 'a:1', brokerPods: {namespace: %s, selector: {a: b}}}";
        tryAsEditor("own", pods.formatted("rights")).ok();
        assertThat(tryAsEditor("other", pods.formatted("kafkabench")).output()).contains("you may not list the pods");
    }

    @Test
    void anEditorRunsWhatNeedsNoCredential() {
        namespace.benchmark = "plain";
        Shell.call(
                        namespace.resource("sweep: [{field: records.size, values: [100]}]"),
                        List.of("kubectl", "-n", "rights", "apply", "-f", "-", EDITOR))
                .ok();
        assertThat(namespace.finished().phase()).isEqualTo(Phase.Passed);
    }

    @Test
    void anEditorChangesTheLoadOfAnyBenchmarkButNotWhereItsCredentialGoesOrWhatItReads() {
        namespace.benchmark = "login";
        namespace.apply("suspend: true, " + LOGIN);
        tryAsEditor("login", LOGIN + ", producers: {rate: 5}, thresholds: ['produce.failed < 5'], rerun: 2")
                .ok();
        Stream.of(
                        LOGIN.replace("a:1", "b:1"),
                        LOGIN.replace("key: k", "key: other"),
                        LOGIN + ", topic: {existing: [payroll]}",
                        LOGIN + ", producers: {rate: 5, config: {security.protocol: SASL_PLAINTEXT}}",
                        LOGIN + ", monitoring: {brokerPort: 1}")
                .forEach(spec ->
                        assertThat(tryAsEditor("login", spec).output()).as(spec).contains("you may not create pods"));
    }

    /** Together these would take several times the operator's heap as trees. */
    @Test
    @Tag("full")
    void hugeSpecsDoNotCrashTheOperator() {
        List<String> before = TestCluster.operatorPods();
        String huge = Collections.nCopies(150_000, "[{}]").toString().replace(" ", "");
        IntStream.range(0, 25)
                .forEach(i -> Shell.call(
                                "{\"apiVersion\": \"kafkabench.io/v1alpha1\", \"kind\": \"KafkaBenchmark\", \"metadata\": {\"name\": \"huge-%d\", \"labels\": {\"huge\": \"yes\"}}, \"spec\": {\"kafka\": {\"bootstrapServers\": \"a:1\"}, \"rerun\": %s}}"
                                        .formatted(i, huge),
                                List.of("kubectl", "-n", "rights", "create", "--validate=false", "-f", "-", EDITOR))
                        .ok());
        namespace.benchmark = "huge-24";
        assertThat(namespace.finished().message()).contains("is too large");
        assertThat(Shell.run(TestCluster.OPERATOR + "get pod " + before.get(0)
                        + " -o jsonpath={.status.containerStatuses[0].restartCount}"))
                .isEqualTo("0");
        namespace.kubectl("delete kbench -l huge --wait=false");
    }

    @Test
    @Tag("full")
    void aTenantThatNeverReachesKafkaHoldsAnothersQueueOnlyBriefly() {
        namespace.benchmark = "squatter";
        Shell.call(
                        namespace.resource(
                                "concurrency: Queue, workers: {startTimeout: 24h, nodeSelector: {no-such: node}}"),
                        List.of("kubectl", "-n", "rights", "apply", "-f", "-", EDITOR))
                .ok();
        namespace.until(now -> "Unschedulable".equals(now.reason()));
        assertThat(new TestNamespace("neighbour")
                        .apply("concurrency: Queue")
                        .finished()
                        .phase())
                .isEqualTo(Phase.Passed);
        namespace.kubectl("delete kbench squatter --wait=false");
    }
}
