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
import io.kafkabench.api.exchange.Books;
import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.FinalReport;
import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.exchange.Keys;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.exchange.Series;
import io.kafkabench.api.exchange.Signals;
import io.kafkabench.api.exchange.WorkerReport;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.plan.Shares;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.kafkabench.operator.model.WorkerPods;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.HdrHistogram.Histogram;

/** One Job's pod, which speaks the workers' protocol and writes to a {@link FakeKafka}. */
public final class FakeWorker {
    public final Job job;
    public boolean silent;
    public boolean stopsEarly;
    public boolean neverFinishes;
    public List<Notice> warnings = List.of();
    public UnaryOperator<String> reportText = text -> text;
    public UnaryOperator<byte[]> finalBytes = bytes -> bytes;

    private final World world;
    private final List<String> args;
    private final String namespace;
    private final String podName;
    private boolean exited;
    private boolean claimed;
    private int step = -1;
    private WorkerStage stage;
    private KafkaObjects held = KafkaObjects.NONE;
    private long seconds;
    private long records;

    FakeWorker(World world, Job job) {
        this.world = world;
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
                .withFinishedAt(world.now.toString())
                .endTerminated()
                .build());
    }

    void tick() {
        if (world.get(Job.class, namespace, job.getMetadata().getName())
                .filter(stored ->
                        stored.getMetadata().getUid().equals(job.getMetadata().getUid()))
                .isEmpty()) {
            // A pod on a node that is cut off stays until the node is back.
            if (!silent) {
                world.get(Pod.class, namespace, podName).ifPresent(world::remove);
            }
        } else if (!exited && !silent && args.get(0).equals("clean-up")) {
            exit(0, "Completed", Documents.write(delete(Serialization.unmarshal(args.get(3), KafkaObjects.class))));
        } else if (!exited && !silent) {
            work();
        }
    }

    private void work() {
        Control control = world.get(ConfigMap.class, namespace, args.get(3))
                .map(map -> Documents.read(map.getData().get(Keys.CONTROL), Control.class))
                .orElse(null);
        ConfigMap slot = world.get(ConfigMap.class, namespace, args.get(4)).orElse(null);
        if (control == null
                || slot == null
                || (!claimed && (control.stop() || slot.getData().putIfAbsent(Keys.CLAIM, podName + " x") != null))) {
            exit(0, "Completed", null);
            return;
        } else if (!claimed) {
            claimed = true;
            pod(new ContainerStateBuilder().withNewRunning().endRunning().build());
        }
        advance(control, slot);
        Layout layout = index() == 0 && stage == WorkerStage.Ready
                ? new Layout(null, List.of(new Layout.Topic("t", false, null, List.of(0L), List.of(0L))), null, null)
                : null;
        slot.getData()
                .put(
                        Keys.REPORT,
                        reportText.apply(Documents.write(new WorkerReport(
                                1,
                                control.run().runId(),
                                index(),
                                step,
                                stage,
                                world.now,
                                layout,
                                held,
                                null,
                                null,
                                null,
                                warnings,
                                List.of(),
                                seconds == 0 ? null : figures(control, false)))));
        world.put(slot);
        if (stage == WorkerStage.Done && (control.lastStep() || control.stop())) {
            exit(0, "Completed", null);
        }
    }

    private void advance(Control control, ConfigMap slot) {
        StepPlan plan = control.step();
        Signals signals = control.signals();
        if (plan.index() > step) {
            step = plan.index();
            stage = WorkerStage.Connecting;
            seconds = 0;
            records = 0;
        } else if (stage == WorkerStage.Connecting && signals.open() && !control.stop()) {
            held = index() == 0 ? plan.disposable() : KafkaObjects.NONE;
            world.kafka.topics.addAll(held.topics());
            stage = WorkerStage.Ready;
        } else if (stage == WorkerStage.Ready && signals.start() != null) {
            boolean stopped = control.stop() || signals.cut() || stopsEarly;
            if (!stopped && world.now.isAfter(signals.start())) {
                long share = Shares.of(
                        (long) Math.min(plan.timeline().spans().get(0).rate(), world.kafka.capacity),
                        index(),
                        control.run().workers());
                seconds++;
                records += share;
                world.kafka.records += share;
                world.kafka
                        .writers
                        .computeIfAbsent(world.now, unused -> new HashSet<>())
                        .add(control.run().runId());
            }
            if (stopped || (seconds == plan.timeline().window().toSeconds() && !neverFinishes)) {
                stage = WorkerStage.Closed;
                FinalReport last = new FinalReport(
                        1,
                        control.run().runId(),
                        index(),
                        step,
                        figures(control, stopped),
                        new Books("", List.of(), List.of(), false),
                        new Series(1, List.of()),
                        List.of(),
                        new GeneratorHealth(0, 1, null, null, null, 0, 0, 0, 0, 0, 0),
                        new Environment(null, Map.of(), Map.of(), Map.of(), Map.of(), null));
                Optional.ofNullable(finalBytes.apply(Documents.pack(last)))
                        .ifPresent(bytes -> slot.getBinaryData()
                                .put(Keys.FINAL_REPORT, Base64.getEncoder().encodeToString(bytes)));
            }
        } else if (stage == WorkerStage.Closed
                && (held.hasNone() || signals.fleet().reached(WorkerStage.Closed))) {
            held = delete(held);
            stage = WorkerStage.Done;
        } else if (control.stop() && !stage.reached(WorkerStage.Closed)) {
            stage = WorkerStage.Closed;
        }
    }

    private KafkaObjects delete(KafkaObjects objects) {
        if (world.kafka.down) {
            return objects;
        }
        objects.topics().forEach(world.kafka.topics::remove);
        return KafkaObjects.NONE;
    }

    private Figures figures(Control control, boolean stopped) {
        Histogram latency = Histograms.coarse();
        latency.recordValueWithCount(world.kafka.latencyMicros.applyAsLong(control.step()), records);
        Figures.Count count =
                new Figures.Count(records, records * control.step().records().size());
        long elapsed = seconds * 1_000_000_000;
        return new Figures(
                elapsed,
                stopped ? elapsed : null,
                new Figures.Sent(
                        count,
                        count,
                        0,
                        Map.of(),
                        control.step().timeline().window().toNanos(),
                        Figures.Stop.Time,
                        "all",
                        0,
                        null,
                        null,
                        Histograms.encode(latency),
                        "",
                        ""),
                null,
                null,
                null,
                0L);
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

    private void pod(PodStatus status) {
        world.put(new PodBuilder()
                .withMetadata(job.getSpec().getTemplate().getMetadata())
                .editMetadata()
                .withName(podName)
                .withNamespace(namespace)
                .endMetadata()
                .withStatus(status)
                .build());
    }
}
