package io.kafkabench.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.management.OperatingSystemMXBean;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.core.memory.WorkerMemory;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.core.run.KafkaLeftovers;
import io.kafkabench.core.run.Observation;
import io.kafkabench.core.run.ObservedWorker;
import io.kafkabench.core.run.RunStateMachine;
import io.kafkabench.core.run.Transition;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.control.FileControlStore;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.topics.Deletion;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Drives the run state machine with processes and files, as the operator does with Jobs and ConfigMaps. */
public final class LocalRun {

    /** During the window, a pass follows each of the workers' reports, which come more often than this. */
    private static final Duration LONGEST_WAIT = Duration.ofMillis(6500);

    private static final Duration WAIT = Duration.ofMillis(250);

    private final Path folder;
    private final Mounts mounts;
    private final Launcher launcher;
    private final LocalPlatform platform;
    private final List<Launcher.Launched> workers = new ArrayList<>();
    private final Map<Integer, WorkerReport.Fault> exits = new HashMap<>();
    private Observation.CleanUp cleanUp = Observation.CleanUp.NOT_STARTED;
    private @Nullable Control control;
    private long controlChangedAt;

    public LocalRun(Path folder, Mounts mounts, Launcher launcher, List<RunResult> baseline, List<String> zones) {
        this.folder = folder;
        this.mounts = mounts;
        this.launcher = launcher;
        this.platform = new LocalPlatform(folder, baseline, zones);
    }

    /** Runs the benchmark, and returns its result once it has an outcome and has been cleaned up. */
    public RunResult run(String name, JsonNode spec, BooleanSupplier cancelled, Consumer<BenchmarkStatus> progress)
            throws IOException {
        String uid = UUID.randomUUID().toString();
        ObjectNode currentSpec = spec.deepCopy();
        currentSpec.remove("suspend");
        BenchmarkStatus status = BenchmarkStatus.NONE;
        try {
            while (status.run() == null || status.run().stage() != RunStage.Done) {
                List<Object> before = changes(cancelled);
                if (status.run() != null && cancelled.getAsBoolean()) {
                    currentSpec.put("suspend", true);
                }
                Transition transition = RunStateMachine.next(
                        new Benchmark("local", name, uid, 1, false, currentSpec, status),
                        observe(status.run()),
                        platform);
                platform.store(transition);
                status = transition.status();
                progress.accept(status);
                act(transition);
                if (!Duration.ZERO.equals(transition.recheck())) {
                    long deadline = Waiter.in(Reason.Measuring.name().equals(status.reason()) ? LONGEST_WAIT : WAIT);
                    while (System.nanoTime() - deadline < 0
                            && changes(cancelled).equals(before)) {
                        LockSupport.parkNanos(FileControlStore.pollNanos(controlChangedAt));
                    }
                }
            }
        } catch (IOException | RuntimeException e) {
            throw new CannotRunException("The run cannot go on: " + e + cleanUpAfterFailure(status));
        } finally {
            workers.forEach(Launcher.Launched::kill);
        }
        return platform.result(name, spec, status);
    }

    /** Deletes the topics and groups that the run created, and returns a message about any that remain. */
    private String cleanUpAfterFailure(BenchmarkStatus status) {
        workers.forEach(Launcher.Launched::kill);
        Leftovers left = status.run() == null || status.run().kafkaObjects() == null
                ? Leftovers.NONE
                : delete(status.run().kafkaObjects());
        Stream<Notice> warnings = Stream.concat(
                Stream.ofNullable(status.warnings()).flatMap(List::stream).filter(KafkaLeftovers::isLeftoverWarning),
                left.objects().hasNone() ? Stream.empty() : Stream.of(KafkaLeftovers.undeleted(left)));
        return warnings.map(warning -> "\n" + warning.message()).collect(joining());
    }

    private Leftovers delete(KafkaObjects objects) {
        return Deletion.run(requireNonNull(control).target().connection(), mounts, objects, Deletion.TIMEOUT);
    }

    /** Returns a cheap snapshot that changes whenever a worker writes a report or exits, or the run is cancelled. */
    private List<Object> changes(BooleanSupplier cancelled) {
        List<Object> snapshot = new ArrayList<>(List.of(cancelled.getAsBoolean()));
        for (int index = 0; index < workers.size(); index++) {
            snapshot.add(new FileControlStore(folder, index).version(ConfigMapKeys.REPORT));
            snapshot.add(exit(index) != null);
        }
        return snapshot;
    }

    private WorkerReport.@Nullable Fault exit(int index) {
        if (!exits.containsKey(index)) {
            workers.get(index)
                    .exit()
                    .ifPresent(cause -> exits.put(index, new WorkerReport.Fault(Instant.now(), cause)));
        }
        return exits.get(index);
    }

    private Observation observe(@Nullable RunStatus run) {
        List<ObservedWorker> views = new ArrayList<>();
        for (int index = 0; run != null && index < run.workers(); index++) {
            // Check for an exit first, so that a report written just before the exit is never missed.
            WorkerReport.Fault exit = index < workers.size() ? exit(index) : null;
            ObservedWorker.Presence presence = index >= workers.size()
                    ? ObservedWorker.Presence.Absent
                    : exit == null ? ObservedWorker.Presence.Running : ObservedWorker.Presence.Exited;
            views.add(ObservedWorker.of(
                    run.id(),
                    index,
                    presence,
                    new FileControlStore(folder, index)
                            .read(ConfigMapKeys.REPORT)
                            .map(bytes -> new String(bytes, UTF_8))
                            .orElse(null),
                    null,
                    exit));
        }
        return new Observation(Instant.now(), control, views, cleanUp, null);
    }

    /** Half of the machine's or the container's memory is left for this process and for embedded brokers. Reading it takes time. */
    private static long memoryForWorkers(RunPlan run) {
        return run.memory().spareHeapBytes() == 0
                ? 0
                : ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class)
                                .getTotalMemorySize()
                        / 2;
    }

    private void act(Transition transition) throws IOException {
        if (transition.control() != null && !transition.control().equals(control)) {
            control = transition.control();
            controlChangedAt = System.nanoTime();
            new FileControlStore(folder, 0)
                    .write(ConfigMapKeys.CONTROL, Documents.write(control).getBytes(UTF_8));
        }
        switch (transition.action()) {
            case Launch -> {
                RunPlan run = requireNonNull(control).run();
                WorkerMemory memory =
                        WorkerMemory.of(run, SpecReader.read(control.spec()), memoryForWorkers(run) / run.workers());
                while (workers.size() < run.workers()) {
                    workers.add(launcher.worker(memory, workers.size(), folder, mounts));
                }
            }
            case StopWorkers, Release -> workers.forEach(Launcher.Launched::kill);
            case CleanUp ->
                cleanUp = new Observation.CleanUp(
                        true,
                        delete(requireNonNull(
                                requireNonNull(transition.status().run()).kafkaObjects())),
                        null);
            case None -> {}
        }
    }
}
