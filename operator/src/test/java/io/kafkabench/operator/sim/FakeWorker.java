package io.kafkabench.operator.sim;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodStatus;
import io.fabric8.kubernetes.api.model.PodStatusBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.utils.Serialization;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.EnvironmentClusterShapeBuilder;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.operator.model.WorkerPods;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.Shares;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadProgress;
import io.kafkabench.protocol.report.WorkloadReport;
import java.time.Instant;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.HdrHistogram.Histogram;

/** Simulates one Job's pod, which follows the worker protocol and writes to a {@link FakeKafka}. */
public final class FakeWorker {
    public final Job job;
    public boolean silent;
    public boolean stopsEarly;
    public boolean neverFinishes;
    public boolean ofAnotherRelease;
    public List<Finding> warnings = List.of();
    public UnaryOperator<String> reportText = text -> text;
    public UnaryOperator<byte[]> finalBytes = bytes -> bytes;

    private final SimulatedCluster simulation;
    private final List<String> args;
    private final String namespace;
    private final String podName;
    private boolean exited;
    private boolean claimed;
    private int step = -1;
    private WorkerStage stage;
    private KafkaObjects held = KafkaObjects.NONE;
    private Instant start;
    private long seconds;
    private long records;

    FakeWorker(SimulatedCluster simulation, Job job) {
        this.simulation = simulation;
        this.job = job;
        this.args = job.getSpec().getTemplate().getSpec().getContainers().get(0).getArgs();
        this.namespace = job.getMetadata().getNamespace();
        this.podName = job.getMetadata().getName() + "-" + job.getMetadata().getUid();
    }

    public void exit(int code, String reason, String message) {
        exited = true;
        pod(new ContainerStateBuilder()
                .withNewTerminated()
                .withExitCode(code)
                .withReason(reason)
                .withMessage(message)
                .withFinishedAt(simulation.now.toString())
                .endTerminated()
                .build());
    }

    void tick() {
        if (simulation
                .get(Job.class, namespace, job.getMetadata().getName())
                .filter(stored ->
                        stored.getMetadata().getUid().equals(job.getMetadata().getUid()))
                .isEmpty()) {
            // A pod on a node that is cut off stays until the node is back.
            if (!silent) {
                simulation.get(Pod.class, namespace, podName).ifPresent(simulation::remove);
            }
        } else if (!exited && !silent && args.get(0).equals("clean-up")) {
            exit(0, "Completed", Documents.write(delete(Serialization.unmarshal(args.get(3), KafkaObjects.class))));
        } else if (!exited && !silent && !ofAnotherRelease) {
            work();
        }
    }

    private void work() {
        Control control = simulation
                .get(ConfigMap.class, namespace, args.get(3))
                .map(map -> Protocol.read(map.getData().get(ConfigMapKeys.CONTROL), Control.class))
                .orElse(null);
        ConfigMap reportConfigMap =
                simulation.get(ConfigMap.class, namespace, args.get(4)).orElse(null);
        if (control == null
                || reportConfigMap == null
                || (!claimed
                        && (control.stop()
                                || reportConfigMap.getData().putIfAbsent(ConfigMapKeys.CLAIM, podName + " x")
                                        != null))) {
            exit(0, "Completed", null);
            return;
        } else if (!claimed) {
            claimed = true;
            pod(new ContainerStateBuilder().withNewRunning().endRunning().build());
        }
        advance(control, reportConfigMap);
        StepLayout layout = index() == 0 && (stage == WorkerStage.Ready || start != null)
                ? new StepLayout(
                        "",
                        List.of(TopicLayout.of(
                                List.of(new TopicLayout.Topic("t", false, null, List.of(0L), List.of(0L))))))
                : null;
        reportConfigMap
                .getData()
                .put(
                        ConfigMapKeys.REPORT,
                        reportText.apply(Documents.write(new WorkerReport(
                                Protocol.VERSION,
                                control.run().runId(),
                                index(),
                                step,
                                stage,
                                simulation.now,
                                layout,
                                start,
                                held,
                                null,
                                null,
                                null,
                                warnings.stream()
                                        .map(each -> new WorkerReport.Warning(each, null))
                                        .toList(),
                                List.of(),
                                List.of(new WorkloadProgress(
                                        stage, List.of(), seconds == 0 ? null : metrics(control, false))),
                                layout == null ? List.of() : List.of(simulation.kafka.clusterId.apply(namespace))))));
        simulation.put(reportConfigMap);
        if (stage == WorkerStage.Done && (control.lastStep() || control.stop())) {
            exit(0, "Completed", null);
        }
    }

    private void advance(Control control, ConfigMap reportConfigMap) {
        StepPlan plan = control.step();
        Signals signals = control.signals().following(null, start);
        if (plan.index() > step) {
            step = plan.index();
            start = null;
            stage = WorkerStage.Connecting;
            seconds = 0;
            records = 0;
        } else if (stage == WorkerStage.Connecting
                && signals.mayCreateTopics()
                && !control.stop()
                && !simulation.kafka.cutOff.contains(namespace)) {
            held = index() == 0 ? plan.objectsToDelete() : KafkaObjects.NONE;
            simulation.kafka.topics.addAll(held.topics());
            stage = WorkerStage.Ready;
            start = signals.workerStarts() ? simulation.now : null;
        } else if (stage == WorkerStage.Ready && signals.start() != null) {
            boolean stopped = control.stop() || signals.abortStep() || stopsEarly;
            if (!stopped && simulation.now.isAfter(signals.start())) {
                long share = Shares.of(
                        (long) Math.min(plan.timeline().spans().get(0).rate(), simulation.kafka.capacity),
                        index(),
                        control.run().workers());
                seconds++;
                records += share;
                simulation.kafka.records += share;
                simulation
                        .kafka
                        .writers
                        .computeIfAbsent(simulation.now, unused -> new HashSet<>())
                        .add(control.run().runId());
            }
            if (stopped || (seconds == plan.timeline().window().toSeconds() && !neverFinishes)) {
                stage = WorkerStage.Closed;
                FinalReport last = new FinalReport(
                        Protocol.VERSION,
                        control.run().runId(),
                        index(),
                        step,
                        List.of(new WorkloadReport(
                                metrics(control, stopped),
                                new DeliveryReport("", List.of(), List.of(), null),
                                new TimeSeries(1, List.of()),
                                List.of(),
                                new GeneratorHealth(0, 1, null, null, null, 0, 0, 0, 0, 0, 0, null, null, null),
                                new Environment(
                                        null,
                                        Map.of(),
                                        Map.of(),
                                        Map.of(),
                                        Map.of(),
                                        EnvironmentClusterShapeBuilder.builder()
                                                .brokers(1)
                                                .racks(List.of())
                                                .topicSettings(Map.of())
                                                .build()),
                                new BrokerReport(List.of(), List.of(), List.of(), List.of()),
                                DisruptionEffects.NONE,
                                List.of())),
                        List.of());
                Optional.ofNullable(finalBytes.apply(Documents.pack(last)))
                        .ifPresent(bytes -> reportConfigMap
                                .getBinaryData()
                                .put(
                                        ConfigMapKeys.FINAL_REPORT,
                                        Base64.getEncoder().encodeToString(bytes)));
            }
        } else if (stage == WorkerStage.Closed
                && (held.hasNone() || signals.slowestStage().reached(WorkerStage.Closed))) {
            held = delete(held);
            stage = WorkerStage.Done;
        } else if (control.stop() && !stage.reached(WorkerStage.Closed)) {
            stage = WorkerStage.Closed;
        }
    }

    private KafkaObjects delete(KafkaObjects objects) {
        if (simulation.kafka.down) {
            return objects;
        }
        objects.topics().forEach(simulation.kafka.topics::remove);
        return KafkaObjects.NONE;
    }

    private WorkerMetrics metrics(Control control, boolean stopped) {
        Histogram latency = Histograms.coarse();
        latency.recordValueWithCount(simulation.kafka.latencyMicros.applyAsLong(control.step()), records);
        WorkerMetrics.Count count = new WorkerMetrics.Count(
                records, records * control.step().workloads().get(0).records().size());
        long elapsed = seconds * 1_000_000_000;
        return new WorkerMetrics(
                elapsed,
                stopped ? elapsed : null,
                new WorkerMetrics.Sent(
                        count,
                        count,
                        0,
                        Map.of(),
                        control.step().timeline().window().toNanos(),
                        WorkerMetrics.Stop.Time,
                        "all",
                        0,
                        null),
                null,
                null,
                null,
                0L,
                Map.of(),
                Map.of("ackLatency", Histograms.encode(latency)));
    }

    private int index() {
        return Integer.parseInt(args.get(2));
    }

    private void pod(ContainerState state) {
        pod(new PodStatusBuilder()
                .addNewContainerStatus()
                .withName(WorkerPods.CONTAINER)
                .withState(state)
                .endContainerStatus()
                .build());
    }

    public void pod(PodStatus status) {
        simulation.put(new PodBuilder()
                .withMetadata(job.getSpec().getTemplate().getMetadata())
                .editMetadata()
                .withName(podName)
                .withNamespace(namespace)
                .endMetadata()
                .withNewSpec()
                .withNodeName("node-" + args.get(2))
                .endSpec()
                .withStatus(status)
                .build());
    }
}
