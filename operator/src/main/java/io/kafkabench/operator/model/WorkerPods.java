package io.kafkabench.operator.model;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.EnvVarBuilder;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodSpecBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import io.fabric8.kubernetes.api.model.ResourceRequirementsBuilder;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobBuilder;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.WorkersSpec;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.core.memory.WorkerMemory;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.RunPlan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a run's Jobs: one per worker, and one for clean-up if worker 0 is lost. Their pods meet the restricted Pod
 * Security Standard.
 */
public record WorkerPods(Labels labels, BenchmarkSpec spec, RunPlan plan, WorkerPolicy policy) {
    public static final String CONTAINER = "worker";

    private static final String MOUNTS = "/etc/kafkabench";
    private static final String JVM_OPTIONS = "JAVA_TOOL_OPTIONS";
    private static final Duration LOGS_KEPT = Duration.ofDays(1);
    private static final Quantity CPU_REQUEST = new Quantity("500m");
    private static final Quantity MIN_CLEAN_UP_MEMORY = new Quantity("320Mi");
    private static final WorkerMemory CLEAN_UP_MEMORY = new WorkerMemory(96 * ByteSizes.MIB, 16 * ByteSizes.MIB);
    private static final Map<String, String> DO_NOT_EVICT =
            Map.of("cluster-autoscaler.kubernetes.io/safe-to-evict", "false", "karpenter.sh/do-not-disrupt", "true");

    static WorkersSpec settings(BenchmarkSpec spec) {
        return Sections.orEmpty(spec.workers(), WorkersSpec.class);
    }

    public boolean needsServiceAccount() {
        return settings(spec).serviceAccountName() == null;
    }

    public String serviceAccount() {
        return requireNonNullElse(
                settings(spec).serviceAccountName(), labels.names().control());
    }

    public Job worker(int index) {
        WorkersSpec workers = settings(spec);
        Map<String, String> peers = labels.selector(Labels.Component.Worker);
        PodSpec pod = pod(
                        resources(workers.resources()),
                        WorkerMemory.of(plan, spec),
                        plan.configMaps(),
                        "cluster",
                        MOUNTS,
                        Integer.toString(index),
                        labels.names().control(),
                        labels.names().worker(index))
                .withServiceAccountName(serviceAccount())
                .withAutomountServiceAccountToken(true)
                .withAffinity(Placement.affinity(workers, policy.architectures(), peers))
                .withTopologySpreadConstraints(Placement.spread(workers, peers))
                .build();
        return job(
                        labels.names().worker(index),
                        Labels.Component.Worker,
                        Map.of(Labels.WORKER, Integer.toString(index)),
                        pod)
                .editSpec()
                .withTtlSecondsAfterFinished((int) LOGS_KEPT.toSeconds())
                .endSpec()
                .build();
    }

    /** Builds a Job that needs no object the benchmark owns. It takes arguments, and reports by termination message. */
    public Job cleanUp(Connection connection, KafkaObjects objects) {
        WorkersSpec workers = settings(spec);
        // The namespace's LimitRanges and quotas have admitted the workers' resources. Only too little memory is
        // raised.
        ResourceRequirements resources = resources(workers.resources());
        Stream.of(resources.getRequests(), resources.getLimits())
                .forEach(amounts -> amounts.computeIfPresent(
                        "memory", (name, given) -> Collections.max(List.of(given, MIN_CLEAN_UP_MEMORY))));
        PodSpec pod = pod(
                        resources,
                        CLEAN_UP_MEMORY,
                        Set.of(),
                        "clean-up",
                        MOUNTS,
                        literal(connection),
                        literal(objects),
                        "/dev/termination-log")
                .withServiceAccountName(workers.serviceAccountName())
                .withAutomountServiceAccountToken(false)
                .withAffinity(Placement.onSuitableNodes(workers, policy.architectures())
                        .build())
                .build();
        return job(labels.names().cleanUp(), Labels.Component.CleanUp, Map.of(), pod)
                .editSpec()
                .withActiveDeadlineSeconds(RunPlan.CLEAN_UP_DEADLINE.toSeconds())
                .withTtlSecondsAfterFinished((int) RunPlan.CLEAN_UP_DEADLINE.toSeconds())
                .endSpec()
                .build();
    }

    /**
     * Adds default requests, except where there is a limit, which Kubernetes then uses as the request. It adds no
     * default limit, because a throttled worker would measure itself and not Kafka.
     */
    private ResourceRequirements resources(@Nullable ResourceRequirements given) {
        ResourceRequirements resources = (given == null ? new ResourceRequirementsBuilder() : given.edit()).build();
        Map.of(
                        "cpu",
                        CPU_REQUEST,
                        "memory",
                        new Quantity(WorkerMemory.quantity(
                                WorkerMemory.preferred(plan).totalBytes())))
                .forEach((name, amount) -> {
                    if (!resources.getLimits().containsKey(name)) {
                        resources.getRequests().putIfAbsent(name, amount);
                    }
                });
        return resources;
    }

    /** Returns the document as JSON with dollar signs escaped, because Kubernetes expands $(NAME) in arguments. */
    private static String literal(Object document) {
        return Documents.write(document).replace("$", "$$");
    }

    private JobBuilder job(String name, Labels.Component component, Map<String, String> moreLabels, PodSpec pod) {
        WorkersSpec workers = settings(spec);
        return new JobBuilder()
                .withMetadata(labels.metadata(name, component))
                .withNewSpec()
                .withBackoffLimit(0)
                .withNewTemplate()
                .withNewMetadata()
                .addToLabels(workers.labels())
                .addToLabels(labels.all(component))
                .addToLabels(moreLabels)
                .addToAnnotations(selectsSpotOrCustomClass(workers) ? Map.of() : DO_NOT_EVICT)
                .addToAnnotations(workers.annotations())
                .addToAnnotations(Labels.BENCHMARK_NAME, labels.benchmark().name())
                .endMetadata()
                .withSpec(pod)
                .endTemplate()
                .endSpec();
    }

    /** On GKE Autopilot the request not to be evicted makes an extended-run pod, which cannot run on such nodes. */
    private static boolean selectsSpotOrCustomClass(WorkersSpec workers) {
        return Stream.of("cloud.google.com/gke-spot", "cloud.google.com/compute-class")
                .anyMatch(label ->
                        requireNonNullElse(workers.nodeSelector(), Map.of()).containsKey(label)
                                || String.valueOf(workers.affinity()).contains(label));
    }

    /** Sets no user or group ID, so that OpenShift can assign its own. */
    private PodSpecBuilder pod(
            ResourceRequirements resources, WorkerMemory memory, Set<String> configMaps, String... args) {
        WorkersSpec workers = settings(spec);
        List<Volume> volumes = new ArrayList<>(List.of(new VolumeBuilder()
                .withName("tmp")
                .withNewEmptyDir()
                .endEmptyDir()
                .build()));
        ContainerBuilder container = new ContainerBuilder()
                .withName(CONTAINER)
                .withImage(policy.image())
                .withImagePullPolicy(policy.imagePullPolicy())
                .withArgs(args)
                .withEnv(env(memory, resources))
                .withResources(resources)
                .withTerminationMessagePolicy("FallbackToLogsOnError")
                .withNewSecurityContext()
                .withAllowPrivilegeEscalation(false)
                .withReadOnlyRootFilesystem(true)
                .withNewCapabilities()
                .withDrop("ALL")
                .endCapabilities()
                .endSecurityContext()
                .addNewVolumeMount()
                .withName("tmp")
                .withMountPath("/tmp")
                .endVolumeMount();
        BiConsumer<String, VolumeBuilder> mount = (path, volume) -> {
            String name = "input-" + volumes.size();
            volumes.add(volume.withName(name).build());
            container
                    .addNewVolumeMount()
                    .withName(name)
                    .withMountPath(MOUNTS + "/" + path)
                    .withReadOnly(true)
                    .endVolumeMount();
        };
        plan.secrets()
                .forEach(name -> mount.accept(
                        ConfigMapKeys.SECRETS + "/" + name,
                        new VolumeBuilder()
                                .withNewSecret()
                                .withSecretName(name)
                                .withOptional(true)
                                .endSecret()));
        configMaps.forEach(name -> mount.accept(
                ConfigMapKeys.CONFIG_MAPS + "/" + name,
                new VolumeBuilder()
                        .withNewConfigMap()
                        .withName(name)
                        .withOptional(true)
                        .endConfigMap()));
        return new PodSpecBuilder()
                .withRestartPolicy("Never")
                .withEnableServiceLinks(false)
                .withContainers(container.build())
                .withVolumes(volumes)
                .withNewSecurityContext()
                .withRunAsNonRoot(true)
                .withNewSeccompProfile()
                .withType("RuntimeDefault")
                .endSeccompProfile()
                .endSecurityContext()
                .withNodeSelector(workers.nodeSelector())
                .withTolerations(workers.tolerations())
                .withImagePullSecrets(Stream.concat(
                                Stream.ofNullable(workers.imagePullSecrets()).flatMap(List::stream),
                                policy.imagePullSecrets().stream().map(LocalObjectReference::new))
                        .distinct()
                        .toList())
                .withPriorityClassName(workers.priorityClassName());
    }

    private List<EnvVar> env(WorkerMemory memory, ResourceRequirements resources) {
        Quantity cpus = resources.getLimits().get("cpu");
        // Options that come from a Secret or a ConfigMap cannot be read here, and are treated like a file of options.
        String options = Stream.ofNullable(settings(spec).env())
                .flatMap(List::stream)
                .filter(each -> WorkerMemory.holdsJvmOptions(each.getName()))
                .map(each -> requireNonNullElse(each.getValue(), "@"))
                .collect(joining(" "));
        String ours = String.join(
                " ", memory.jvmOptions(cpus == null || cpus.getNumericalAmount().doubleValue() > 1, options));
        Map<String, EnvVar> env = new LinkedHashMap<>();
        new TreeMap<>(Map.of("POD_NAME", "metadata.name", "POD_IP", "status.podIP", "NODE_NAME", "spec.nodeName"))
                .forEach((name, field) -> env.put(
                        name,
                        new EnvVarBuilder()
                                .withName(name)
                                .withNewValueFrom()
                                .withNewFieldRef(null, field)
                                .endValueFrom()
                                .build()));
        env.put(JVM_OPTIONS, new EnvVar(JVM_OPTIONS, ours, null));
        Map.of(
                        DisruptorRole.VARIABLE,
                        policy.disruptorRole().option(),
                        ConfigMapKeys.OWN_VARIABLES,
                        Stream.ofNullable(settings(spec).env())
                                .flatMap(List::stream)
                                .map(EnvVar::getName)
                                .collect(joining(",")))
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(each -> env.put(each.getKey(), new EnvVar(each.getKey(), each.getValue(), null)));
        for (EnvVar own : requireNonNullElse(settings(spec).env(), List.<EnvVar>of())) {
            env.put(
                    own.getName(),
                    own.getName().equals(JVM_OPTIONS) && own.getValue() != null
                            ? new EnvVar(JVM_OPTIONS, ours + " " + own.getValue(), null)
                            : own);
        }
        return List.copyOf(env.values());
    }
}
