package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadReport;
import io.kafkabench.worker.load.Consumers;
import io.kafkabench.worker.load.Producers;
import io.kafkabench.worker.monitoring.GeneratorMonitor;
import io.kafkabench.worker.monitoring.Pauses;
import io.kafkabench.worker.monitoring.Sampler;
import io.kafkabench.worker.peers.LagAggregator;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.stats.DisruptionLog;
import io.kafkabench.worker.stats.WorkerStats;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Runs one workload from the step's start to its final report: the window, the last acknowledgements, and then the drain. */
final class WorkloadExecutor {
    private static final long TICK_NANOS = 20_000_000;

    /** Until a timed window ends, nothing but a fault or a stop can happen, and neither needs a prompt response. */
    private static final long TIMED_TICK_NANOS = 100_000_000;

    /** More workloads than this report their latencies to two digits, so that the report fits its ConfigMap. */
    private static final int MAX_WITH_FINE_HISTOGRAMS = 10;

    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(1);

    private final PreparedWorkload prepared;
    private final WorkerContext worker;
    private final Workload workload;
    private final StepTime time;
    private final Producers producers;
    private final Consumers consumers;
    private final Optional<LagAggregator> lag;
    private final GeneratorMonitor monitor;
    private final Sampler sampler;
    final Pauses pauses;
    private final FaultCheck faults;
    private final ReadTargets targets;
    private final String acks;
    private final WorkloadBarrier barrier;
    private final @Nullable Drain unordered;
    private final Runnable onWindowClosed;
    private final long windowEnd;
    private final long drainNanos;
    private final long lateStartMs;
    private long drainEnd;
    private boolean caughtUp;
    private boolean windowClosed;
    private @Nullable Long stoppedAt;
    private @Nullable List<Long> producedEnds;

    WorkloadExecutor(PreparedWorkload prepared, Runnable onWindowClosed) {
        this.onWindowClosed = onWindowClosed;
        this.barrier = prepared.barrier();
        this.prepared = prepared;
        this.worker = prepared.worker();
        this.workload = prepared.context().workload();
        this.time = prepared.context().time();
        this.producers = prepared.clients().producers();
        this.consumers = prepared.clients().consumers();
        this.lag = Optional.ofNullable(prepared.lag());
        this.acks = prepared.acks();
        this.windowEnd = workload.timeline().window().toNanos();
        this.drainNanos = workload.timeline().drainTimeout().toNanos();
        this.drainEnd = windowEnd + drainNanos;
        this.monitor = new GeneratorMonitor(
                prepared.clients(), !workload.timeline().warmup().isZero());
        this.sampler = new Sampler(
                workload.timeline(),
                workload.opensAfter(),
                prepared.clients(),
                () -> lag.map(LagAggregator::takeRecentPeak).orElse(0L));
        this.pauses = new Pauses(workload.timeline(), time::now);
        this.faults = new FaultCheck(prepared);
        this.targets = new ReadTargets(consumers, prepared.readLog(), faults::watchedPartitions);
        this.unordered = workload.isShare()
                ? new ShareGroupDrain(prepared)
                : workload.isPipeline() ? new PipelineDrain(prepared, targets) : null;
        time.openWindowAt(requireNonNull(worker.signals().start()).plus(workload.opensAfter()));
        this.lateStartMs = Math.max(0, time.now() / 1_000_000);
    }

    WorkloadReport run() {
        if (lateStartMs > 0) {
            worker.status()
                    .warn(new Finding(
                            Reason.StartedLate,
                            "Worker " + worker.index() + " learnt of the start " + lateStartMs
                                    + "ms after the window opened, which shows as latency",
                            "Set a longer warmup"));
        }
        boolean drained;
        ShareGroupLag groupLag = ShareGroupLag.watch(prepared);
        try (targets;
                groupLag) {
            drained = runToTheEnd();
        }
        // A client that has died counts as finished, so the waits above may have ended without seeing why.
        if (stoppedAt == null) {
            prepared.clients().failure().ifPresent(worker.status()::fail);
        }
        stopClients(drained);
        return report();
    }

    /** Returns the deadline until which other workers may still be draining. */
    long drainDeadline() {
        return Waiter.in(Duration.ofNanos(Math.max(0, drainEnd - time.now())));
    }

    /** Returns true if this worker's consumers have read everything that they had to read. */
    private boolean runToTheEnd() {
        WindowEnd end = workload.end();
        if (end instanceof WindowEnd.TimedRead) {
            return runUntil(() -> time.now() >= windowEnd);
        } else if (end instanceof WindowEnd.TopicsRead) {
            return awaitCatchUp(prepared.context().layout().ends()) && caughtUp;
        } else if (end instanceof WindowEnd.AfterBacklog) {
            return awaitCatchUp(barrier.endsOfAllWorkers())
                    && awaitAcknowledgements()
                    && caughtUp
                    && runUntil(targets::reached);
        } else if (end instanceof WindowEnd.Replay replay) {
            return replay(replay);
        }
        return awaitAcknowledgements() && runUntil(unordered != null ? unordered::done : this::allRead);
    }

    /** A killed consumer's partitions belong to nobody until its session expires, so only the counts of all workers show that they are read. */
    private boolean allRead() {
        return targets.reached()
                && (!prepared.plan().disruptsConsumersOf(workload)
                        || (prepared.peerClient() != null
                                && prepared.peerClient().allReceived()));
    }

    /** A replay ends with its window or, if the writer has ended by then, once it has read every record. */
    private boolean replay(WindowEnd.Replay replay) {
        WorkloadBarrier writer =
                new WorkloadBarrier(worker, prepared.plan().workloads().get(replay.of()));
        if (!replay.toTheEnd()) {
            return runUntil(() -> time.now() >= windowEnd);
        }
        if (!runUntil(() -> time.now() >= 0 && writer.allReached(WorkerStage.Produced))) {
            return false;
        }
        barrier.advanceTo(WorkerStage.Produced);
        targets.set(writer.endsOfAllWorkers());
        boolean drained = runUntil(targets::reached);
        caughtUp = drained && time.now() < windowEnd;
        if (caughtUp) {
            lag.ifPresent(aggregator -> aggregator.caughtUp(time.now()));
        }
        return drained;
    }

    /** Waits for the consumers to catch up. At the deadline they stop, so that all metrics cover the same time. */
    private boolean awaitCatchUp(List<Long> backlogEnds) {
        targets.set(backlogEnds);
        boolean underLoad = workload.end() instanceof WindowEnd.CaughtUp;
        BooleanSupplier atLogEnd = underLoad ? new CatchUp(prepared, targets, backlogEnds)::done : targets::reached;
        if (!runUntil(() -> time.now() >= windowEnd || (time.now() >= 0 && atLogEnd.getAsBoolean()))) {
            return false;
        }
        caughtUp = time.now() < windowEnd;
        barrier.advanceTo(WorkerStage.CaughtUp);
        if (!caughtUp) {
            consumers.stop();
        } else if (underLoad && runUntil(() -> barrier.allReached(WorkerStage.CaughtUp)) && time.now() < windowEnd) {
            long now = time.now();
            producers.stopAt(now);
            consumers.closeWindow(now);
            lag.ifPresent(aggregator -> aggregator.caughtUp(now));
        }
        return stoppedAt == null;
    }

    /** Waits until the sends of all workers have completed, and gives the consumers the offsets to read up to. */
    private boolean awaitAcknowledgements() {
        if (!runUntil(() -> time.now() >= 0 && producersDone())) {
            return false;
        }
        producedEnds = prepared.ends();
        barrier.advanceTo(WorkerStage.Produced, producedEnds);
        if (!runUntil(() -> barrier.allReached(WorkerStage.Produced))) {
            return false;
        }
        drainEnd = Math.min(windowEnd, time.now()) + drainNanos;
        if (unordered == null) {
            targets.set(barrier.endsOfAllWorkers());
        }
        closeWindow();
        return true;
    }

    /** A timed window runs to its end, even if the producers' last record was due a little earlier. */
    private boolean producersDone() {
        if (!producers.flushed() && time.now() >= producers.sendingEnded().orElse(windowEnd) + drainNanos) {
            producers.failPending();
        }
        return producers.flushed() && (producers.stopCause() != WorkerMetrics.Stop.Time || time.now() >= windowEnd);
    }

    /** Takes samples until the condition holds. Returns false if the step is stopped or its drain ends first. */
    private boolean runUntil(BooleanSupplier done) {
        while (!done.getAsBoolean()) {
            faults.check(targets.unreachableFor());
            if (stoppedAt == null && (worker.stopped() || worker.signals().abortStep())) {
                stoppedAt = time.now();
            }
            if (stoppedAt != null || time.now() >= drainEnd) {
                return false;
            }
            boolean timed = workload.end() instanceof WindowEnd.TimedLoad && time.now() < windowEnd;
            LockSupport.parkNanos(Math.min(timed ? TIMED_TICK_NANOS : TICK_NANOS, sampler.next() - time.now()));
            observe(time.now());
        }
        return true;
    }

    private void observe(long now) {
        if (now >= windowEnd) {
            stopMeasuring();
        } else if (now >= 0) {
            monitor.openWindow();
        }
        if (now >= sampler.next()) {
            sampler.sample(now);
            monitor.sample();
            faults.noteProgress();
            barrier.setLiveMetrics(metrics(Histograms::encodeCoarse));
        }
    }

    private void stopMeasuring() {
        monitor.closeWindow();
        prepared.brokers().closeWindow(prepared.context(), prepared.clients());
        if (!windowClosed) {
            windowClosed = true;
            onWindowClosed.run();
        }
    }

    private void closeWindow() {
        stopMeasuring();
        lag.ifPresent(aggregator -> aggregator.closeWindow(time.now()));
    }

    private void stopClients(boolean drained) {
        closeWindow();
        if (workload.end() instanceof WindowEnd.WhenRead) {
            producers.stopAt(time.now());
        }
        producers.stop();
        if (!Waiter.UNSTOPPABLE.until(
                producers::flushed, Waiter.in(stoppedAt == null ? Duration.ZERO : STOP_TIMEOUT))) {
            producers.failPending();
        }
        // Worker 0 reports the lag of all workers, so it keeps measuring while the lag is still falling.
        lag.filter(aggregator -> drained).ifPresent(aggregator -> runUntil(() -> !aggregator.falling()));
        consumers.stopAndWait();
        new UnreadRecords(prepared, targets).explain(drained, stoppedAt != null);
    }

    private WorkloadReport report() {
        sampler.sample(time.now());
        WorkerStats stats = prepared.clients().stats();
        boolean exhausted = unordered != null
                && stoppedAt == null
                && barrier.allReached(WorkerStage.Produced)
                && unordered.exhausted();
        List<Long> ends = producedEnds != null ? producedEnds : stats.ackedEnds();
        barrier.advanceTo(WorkerStage.Produced, ends);
        return new WorkloadReport(
                metrics(
                        prepared.plan().workloads().size() > MAX_WITH_FINE_HISTOGRAMS
                                ? Histograms::encodeCoarse
                                : Histograms::encode),
                stats.deliveryReport(ends, exhausted),
                sampler.series(),
                sampler.phases(),
                monitor.health(lateStartMs, pauses),
                prepared.environment(monitor.clientMetrics()),
                prepared.brokers().report(prepared.clients()),
                stats.disruptionLog().map(DisruptionLog::effects).orElse(DisruptionEffects.NONE),
                producers.isEmpty() && consumers.isEmpty()
                        ? List.of()
                        : IntStream.range(0, workload.timeline().spans().size())
                                .mapToObj(phase ->
                                        new WorkloadReport.Delays(stats.sendDelayInPhase(phase), pauses.encode(phase)))
                                .toList());
    }

    private WorkerMetrics metrics(Function<Histogram, String> encode) {
        Map<String, Double> byPath = new TreeMap<>(monitor.metricsByPath());
        prepared.zoneTraffic()
                .flatMap(zones -> monitor.byBroker(zones::metrics))
                .ifPresent(byPath::putAll);
        OptionalLong clockError =
                worker.index() == 0 ? OptionalLong.of(0) : worker.clock().worstError();
        return new WorkerMetrics(
                time.now(),
                stoppedAt,
                producers.metrics(acks, monitor.compressionRatio()),
                consumers.metrics(caughtUp),
                lag.map(LagAggregator::lag).orElse(null),
                lag.map(LagAggregator::backpressure).orElse(null),
                clockError.isPresent() ? clockError.getAsLong() : null,
                byPath,
                prepared.clients().stats().histograms(!acks.equals("0"), encode));
    }
}
