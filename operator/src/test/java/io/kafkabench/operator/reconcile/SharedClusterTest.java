package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.PodStatus;
import io.fabric8.kubernetes.api.model.ServiceAccountBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.utils.Serialization;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.operator.model.Labels;
import io.kafkabench.operator.model.WorkerPods;
import io.kafkabench.operator.model.WorkerPolicy;
import io.kafkabench.operator.sim.FakeWorker;
import io.kafkabench.operator.sim.SimulatedCluster;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import io.kafkabench.protocol.kubernetes.RunNames;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests how runs fit in with a cluster's registries, nodes, policies and other tenants. */
class SharedClusterTest {
    private final SimulatedCluster simulation = new SimulatedCluster();

    private FakeWorker start(String spec) {
        simulation.apply("b", spec);
        simulation.until(() -> !simulation.workers.isEmpty());
        return simulation.workers.get(0);
    }

    @Test
    void theQueueMovesOnWhenARunningBenchmarksNamespaceIsLost() {
        simulation.apply("lost", "first", "duration: 1h");
        simulation.ticks(5);
        simulation.apply("b", "");
        simulation.ticks(5);
        assertThat(simulation.status("b").phase()).isEqualTo(Phase.Queued);
        simulation.forbiddenNamespaces.add("lost");
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Passed);
    }

    @Test
    void workersGetThePullSecretsOfTheDefaultServiceAccount() {
        simulation.put(new ServiceAccountBuilder()
                .withNewMetadata()
                .withNamespace("default")
                .withName("default")
                .endMetadata()
                .addNewImagePullSecret("registry")
                .build());
        assertThat(start("workers: {imagePullSecrets: [{name: own}]}")
                        .job
                        .getSpec()
                        .getTemplate()
                        .getSpec()
                        .getImagePullSecrets())
                .extracting(LocalObjectReference::getName)
                .containsExactly("own", "registry");
    }

    @Test
    void aPodWithoutAZoneLabelHasItsNodesZone() {
        simulation.nodeLabels.put("node-1", Map.of("topology.kubernetes.io/zone", "west"));
        start("workers: {count: 2}");
        String step = new RunNames("b", simulation.finish("b").run().id()).step(0);
        byte[] packed = Base64.getDecoder()
                .decode(simulation
                        .get(ConfigMap.class, "default", step)
                        .orElseThrow()
                        .getBinaryData()
                        .get(ConfigMapKeys.RESULT));
        assertThat(Documents.unpack(packed, StepResult.class).workers())
                .extracting(StepResult.WorkerResult::zone)
                .containsExactly(null, "west");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Failed | terminated: {exitCode: 3, reason: Error, message: no iptables} | ContainerNotStarted | mesh-init exited with code 3 (Error): no iptables",
                "Pending | waiting: {reason: ErrImagePull, message: not found} | ImagePullFailed | mesh-init cannot start (ErrImagePull): not found"
            })
    void anInitContainerThatFailsIsNamed(String phase, String state, String reason, String message) {
        FakeWorker worker = start("workers: {count: 1}");
        worker.silent = true;
        simulation.all(ConfigMap.class).stream()
                .filter(map -> map.getData().containsKey(ConfigMapKeys.CLAIM))
                .forEach(map -> simulation.put(map.edit().withData(Map.of()).build()));
        worker.pod(Serialization.unmarshal(
                "---\n{phase: " + phase
                        + ", containerStatuses: [{name: worker, state: {waiting: {reason: PodInitializing}}}], initContainerStatuses: [{name: mesh-init, state: {"
                        + state + "}}]}",
                PodStatus.class));
        simulation.until(() -> simulation.status("b").phase().isOutcome());
        assertThat(simulation.status("b").reason()).isEqualTo(reason);
        assertThat(simulation.status("b").message()).contains(message);
    }

    @Test
    void theCleanUpJobHasTheWorkersResourcesAndNoLabelThatArgoTracks() {
        FakeWorker worker = start("duration: 1h, workers: {resources: {limits: {cpu: 100m, memory: 1Gi}}}");
        simulation.until(() -> simulation.kafka.records > 0);
        worker.exit(1, "Error", "crashed");
        simulation.finish("b");
        Job cleanUp = simulation.workers.get(1).job;
        assertThat(cleanUp.getMetadata().getLabels()).doesNotContainKey("app.kubernetes.io/instance");
        assertThat(cleanUp.getSpec()
                        .getTemplate()
                        .getSpec()
                        .getContainers()
                        .get(0)
                        .getResources())
                .isEqualTo(worker.job
                        .getSpec()
                        .getTemplate()
                        .getSpec()
                        .getContainers()
                        .get(0)
                        .getResources());
    }

    @Test
    void aCleanUpPodThatIsRefusedIsNamedAndKafkaIsNotBlamed() {
        FakeWorker worker = start("duration: 1h");
        simulation.until(() -> simulation.kafka.records > 0);
        worker.exit(1, "Error", "crashed");
        simulation.until(() -> simulation.all(Job.class).size() == 2);
        Job cleanUp = simulation.all(Job.class).get(1);
        simulation.withhold(cleanUp);
        simulation.put(new EventBuilder()
                .withNewMetadata()
                .withNamespace("default")
                .withName("refused")
                .endMetadata()
                .withNewInvolvedObject()
                .withName(cleanUp.getMetadata().getName())
                .endInvolvedObject()
                .withReason("FailedCreate")
                .withMessage("pods is forbidden: exceeded quota")
                .build());
        assertThat(simulation.finish("b").warnings())
                .filteredOn(Notice::reason, "CleanUpIncomplete")
                .singleElement()
                .extracting(Notice::message)
                .asString()
                .contains("exceeded quota")
                .doesNotContain("out of reach");
    }

    @Test
    void workersStayOnTheArchitecturesOfTheImageWhateverElseTheyAskFor() {
        WorkerPolicy policy = new WorkerPolicy(
                "image",
                "Always",
                false,
                List.of(),
                List.of("arm64"),
                "kafkabench/operator",
                DisruptorRole.fromEnvironment());
        JsonNode spec = Serialization.unmarshal(
                "{kafka: {bootstrapServers: 'a:1'}, workers: {affinity: {nodeAffinity: {requiredDuringSchedulingIgnoredDuringExecution: {nodeSelectorTerms: [{matchExpressions: [{key: a, operator: Exists}]}, {matchExpressions: [{key: b, operator: Exists}]}]}}}}}"
                        .replaceFirst("^", "---\n"),
                JsonNode.class);
        Job job = new WorkerPods(
                        new Labels(new Benchmark("default", "b", "uid", 1, false, spec, BenchmarkStatus.NONE), "run"),
                        SpecReader.read(spec),
                        new RunPlanner(spec, "run").plan(0),
                        policy)
                .worker(0);
        assertThat(job.getSpec()
                        .getTemplate()
                        .getSpec()
                        .getAffinity()
                        .getNodeAffinity()
                        .getRequiredDuringSchedulingIgnoredDuringExecution()
                        .getNodeSelectorTerms())
                .extracting(term -> term.getMatchExpressions().stream()
                        .map(match -> match.getKey() + match.getValues())
                        .toList())
                .containsExactly(
                        List.of("a[]", "kubernetes.io/arch[arm64]"), List.of("b[]", "kubernetes.io/arch[arm64]"));
    }
}
