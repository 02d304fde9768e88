package io.kafkabench.operator.model;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.fabric8.kubernetes.api.model.Affinity;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.PodAffinityTerm;
import io.fabric8.kubernetes.api.model.PodAntiAffinity;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Toleration;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.kafkabench.operator.sim.SimulatedCluster;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkerPodsTest {
    private static Job job(String name, String spec) {
        SimulatedCluster simulation = new SimulatedCluster();
        simulation.apply(name, spec);
        simulation.until(() -> !simulation.workers.isEmpty());
        return simulation.workers.get(0).job;
    }

    private static Container container(String spec) {
        return job("b", spec).getSpec().getTemplate().getSpec().getContainers().get(0);
    }

    @Test
    void theUsersAffinityIsAddedToOurs() {
        Affinity affinity = job("b", """
                workers: {affinity: {podAntiAffinity: {requiredDuringSchedulingIgnoredDuringExecution: [{topologyKey: zone, labelSelector: {matchLabels: {app: kafka}}}]},
                nodeAffinity: {preferredDuringSchedulingIgnoredDuringExecution: [{weight: 1, preference: {}}]}}}""").getSpec().getTemplate().getSpec().getAffinity();
        assertThat(affinity.getPodAntiAffinity().getRequiredDuringSchedulingIgnoredDuringExecution())
                .extracting(PodAffinityTerm::getTopologyKey)
                .containsExactly("zone", "kubernetes.io/hostname");
        assertThat(affinity.getNodeAffinity().getPreferredDuringSchedulingIgnoredDuringExecution())
                .as("the user's, and the preference for the operator's architecture")
                .hasSize(2);
    }

    @Test
    void heapAndRequestGrowWithTheClientsBuffers() {
        Container container = container("duration: 1h, producers: {count: 4, config: {buffer.memory: 268435456}}");
        long heap = Long.parseLong(container.getEnv().get(3).getValue().replaceAll("-Xmx(\\d+)m.*", "$1"));
        assertThat(heap).isBetween(4 * 256L, 6 * 256L);
        assertThat(container
                        .getResources()
                        .getRequests()
                        .get("memory")
                        .getNumericalAmount()
                        .longValue())
                .isGreaterThan((heap + 128) << 20);
        String limited = container("workers: {resources: {limits: {memory: 512Mi}}}")
                .getEnv()
                .get(3)
                .getValue();
        assertThat(Long.parseLong(limited.replaceAll("-Xmx(\\d+)m.*", "$1")))
                .as("what is left of 512 MiB beside the JVM itself")
                .isBetween(240L, 304L);
    }

    @Test
    void podsAskAutoscalersToLeaveThemAndCarryTheUsersSettings() {
        PodTemplateSpec pod = job(
                        "b",
                        "workers: {labels: {team: a}, annotations: {note: b}, tolerations: [{key: load}], imagePullSecrets: [{name: registry}], env: [{name: AWS_REGION, value: north}], nodeSelector: {pool: load}, priorityClassName: high, serviceAccountName: msk, topologySpreadConstraints: [{topologyKey: zone}]}")
                .getSpec()
                .getTemplate();
        assertThat(pod.getMetadata().getAnnotations())
                .containsEntry("cluster-autoscaler.kubernetes.io/safe-to-evict", "false")
                .containsEntry("karpenter.sh/do-not-disrupt", "true")
                .containsEntry("note", "b");
        assertThat(pod.getSpec().getTolerations())
                .extracting(Toleration::getKey)
                .containsExactly("load");
        assertThat(pod.getSpec().getImagePullSecrets()).containsExactly(new LocalObjectReference("registry"));
        assertThat(pod.getSpec().getContainers().get(0).getEnv()).contains(new EnvVar("AWS_REGION", "north", null));
        assertThat(pod.getMetadata().getLabels())
                .containsEntry("team", "a")
                .containsAllEntriesOf(pod.getSpec()
                        .getTopologySpreadConstraints()
                        .get(0)
                        .getLabelSelector()
                        .getMatchLabels());
        assertThat(pod.getSpec())
                .extracting(PodSpec::getNodeSelector, PodSpec::getPriorityClassName, PodSpec::getServiceAccountName)
                .containsExactly(Map.of("pool", "load"), "high", "msk");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "env: [{name: JAVA_TOOL_OPTIONS}] | worker.allowJvmOptions",
                "env: [{name: _JAVA_OPTIONS}] | worker.allowJvmOptions",
                "env: [{name: LD_PRELOAD}] | worker.allowJvmOptions",
                "image: mine | no such field",
                "command: [sh] | no such field",
                "labels: {kafkabench.io/run: x} | how the operator finds its pods",
                "resources: {limits: {memory: lots}} | must be a quantity"
            })
    void aResourceCannotChooseWhatAWorkerRuns(String workers, String message) {
        SimulatedCluster simulation = new SimulatedCluster();
        simulation.apply("b", "workers: {" + workers + "}");
        assertThat(simulation.finish("b").message()).contains(message);
        assertThat(simulation.workers).isEmpty();
    }

    @Test
    void modelHasNoClientAndTheOperatorHasNoKafkaAndNoSecrets() {
        JavaClasses operator = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.kafkabench.operator");
        noClasses()
                .that()
                .resideInAPackage("..model")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.fabric8.kubernetes.client..", "io.javaoperatorsdk..", "..operator.cluster")
                .check(operator);
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Secret.class)
                .check(operator);
    }

    @Test
    void antiAffinityMayBeOnlyPreferredOrAbsent() {
        Function<String, PodAntiAffinity> rules = kind -> job("b", "workers: {antiAffinity: " + kind + "}")
                .getSpec()
                .getTemplate()
                .getSpec()
                .getAffinity()
                .getPodAntiAffinity();
        assertThat(rules.apply("Preferred").getRequiredDuringSchedulingIgnoredDuringExecution())
                .isEmpty();
        assertThat(rules.apply("Preferred").getPreferredDuringSchedulingIgnoredDuringExecution())
                .hasSize(1);
        assertThat(rules.apply("None")).isNull();
    }
}
