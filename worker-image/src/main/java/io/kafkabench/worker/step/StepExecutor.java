package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.WindowEnd;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.FinalReport;
import io.kafkabench.protocol.WorkerMetrics;
import io.kafkabench.protocol.WorkerStage;
import io.kafkabench.worker.load.Consumers;
import io.kafkabench.worker.load.Producers;
import io.kafkabench.worker.monitoring.GeneratorMonitor;
import io.kafkabench.worker.monitoring.Sampler;
import io.kafkabench.worker.peers.LagAggregator;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.stats.DisruptionLog;
import io.kafkabench.worker.stats.WorkerStats;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Runs a step from its start to its final report: the window, the last acknowledgements, and then the drain. */
final class StepExecutor {
    private static final long TICK_NANOS = 20_000_000;
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(1);

    private final PreparedStep step;
    private final WorkerContext worker;
    private final Workload workload;
    private final StepTime time;
    private final Producers producers;
    private final Consumers consumers;
    private final Optional<LagAggregator> lag;
    private final GeneratorMonitor monitor;
    private final Sampler sampler;
    private final FaultCheck faults;
    private final ReadTargets targets;
    private final String acks;
    private final long windowEnd;
    private final long drainNanos;
    private final long lateStartMs;
    private long drainEnd;
    private boolean caughtUp;
    private @Nullable Long stoppedAt;
    private @Nullable List<Long> producedEnds;

    StepExecutor(PreparedStep step) {
        this.step = step;
        this.worker = step.worker();
        this.workload = step.context().workload();
        this.time = step.context().time();
        this.producers = step.clients().producers();
        this.consumers = step.clients().consumers();
        this.lag = Optional.ofNullable(step.lag());
        this.acks = step.acks();
        this.windowEnd = workload.timeline().window().toNanos();
        this.drainNanos = workload.timeline().drainTimeout().toNanos();
        this.drainEnd = windowEnd + drainNanos;
        this.monitor = new GeneratorMonitor(
                step.clients(), !workload.timeline().warmup().isZero());
        this.sampler = new Sampler(
                workload.timeline(),
                step.clients(),
                () -> lag.map(LagAggregator::takeRecentPeak).orElse(0L));
        this.faults = new FaultCheck(step);
        this.targets = new ReadTargets(consumers, step.log(), faults::watchedPartitions);
        worker.clock().resetWorstError();
        time.openWindowAt(requireNonNull(worker.signals().start())
                .plus(workload.timeline().warmup()));
        this.lateStartMs = Math.max(0, time.now() / 1_000_000);
    }

    /** Runs the step, and returns the deadline until which other workers may still be draining. */
    long run() {
        if (lateStartMs > 0) {
            worker.status()
                    .warn(Notice.of(
                            Reason.StartedLate,
                            "Worker " + worker.index() + " learnt of the start " + lateStartMs
                                    + "ms after the window opened, which shows as latency. Set a longer warmup"));
        }
        boolean drained;
        try (targets;
                Disruptor disruptor = step.disruptor()) {
            if (disruptor != null) {
                disruptor.start(step.context().partitions().topics());
            }
            drained = runToTheEnd();
        }
        stopClients(drained);
        report();
        return Waiter.in(Duration.ofNanos(Math.max(0, drainEnd - time.now())));
    }

    /** Returns true if this worker's consumers have read everything that they had to read. */
    private boolean runToTheEnd() {
        WindowEnd end = workload.end();
        if (end instanceof WindowEnd.TimedRead) {
            return runUntil(() -> time.now() >= windowEnd);
        } else if (end instanceof WindowEnd.TopicsRead) {
            return awaitCatchUp(step.context().layout().ends()) && caughtUp;
        } else if (end instanceof WindowEnd.AfterBacklog) {
            return awaitCatchUp(worker.endsOfAllWorkers())
                    && awaitAcknowledgements()
                    && caughtUp
                    && runUntil(targets::reached);
        }
        return awaitAcknowledgements() && runUntil(targets::reached);
    }

    /** Waits for the consumers to catch up. At the deadline they stop, so that all metrics cover the same time. */
    private boolean awaitCatchUp(List<Long> backlogEnds) {
        targets.set(backlogEnds);
        boolean underLoad = workload.end() instanceof WindowEnd.CaughtUp;
        BooleanSupplier atLogEnd = underLoad ? new CatchUp(step, targets, backlogEnds)::done : targets::reached;
        if (!runUntil(() -> time.now() >= windowEnd || (time.now() >= 0 && atLogEnd.getAsBoolean()))) {
            return false;
        }
        caughtUp = time.now() < windowEnd;
        worker.status().advanceTo(WorkerStage.CaughtUp);
        if (!caughtUp) {
            consumers.stop();
        } else if (underLoad
                && runUntil(() -> worker.slowestStage().reached(WorkerStage.CaughtUp))
                && time.now() < windowEnd) {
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
        producedEnds = step.ends();
        worker.status().advanceTo(WorkerStage.Produced, producedEnds);
        if (!runUntil(() -> worker.slowestStage().reached(WorkerStage.Produced))) {
            return false;
        }
        drainEnd = Math.min(windowEnd, time.now()) + drainNanos;
        targets.set(worker.endsOfAllWorkers());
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
            LockSupport.parkNanos(Math.min(TICK_NANOS, sampler.next() - time.now()));
            observe(time.now());
        }
        return true;
    }

    private void observe(long now) {
        if (now >= windowEnd) {
            monitor.closeWindow();
            step.brokers()
                    .closeWindow(step.clients(), step.context().partitions().count());
        } else if (now >= 0) {
            monitor.openWindow();
        }
        if (now >= sampler.next()) {
            sampler.sample(now);
            monitor.sample();
            faults.noteProgress();
            worker.status().setLiveMetrics(metrics(Histograms::encodeCoarse));
        }
    }

    private void closeWindow() {
        monitor.closeWindow();
        step.brokers().closeWindow(step.clients(), step.context().partitions().count());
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
        // A timed read has no target offsets, so only asking Kafka tells an idle topic from an outage.
        boolean unproven = !drained || targets.lowered() || workload.end() instanceof WindowEnd.TimedRead;
        if (unproven && stoppedAt == null && !targets.noteLogEnds()) {
            worker.status()
                    .warn(
                            Notice.of(
                                    Reason.KafkaUnreachable,
                                    "Kafka did not answer when the step ended, so what was left to read is not known. Check the brokers"));
        }
        if (!workload.hasProducers()) {
            // There are no acknowledgements to compare with, so nothing else would show that these records are missing.
            targets.countRemovedTails();
        }
    }

    private void report() {
        sampler.sample(time.now());
        WorkerStats stats = step.clients().stats();
        FinalReport report = new FinalReport(
                Documents.FORMAT,
                worker.run().runId(),
                worker.index(),
                step.index(),
                metrics(Histograms::encode),
                stats.deliveryReport(producedEnds != null ? producedEnds : stats.ackedEnds()),
                sampler.series(),
                sampler.phases(),
                monitor.health(lateStartMs),
                step.environment(monitor.clientMetrics()),
                step.brokers().report(step.clients(), worker.status()),
                stats.disruptionLog().map(DisruptionLog::effects).orElse(null));
        worker.controlClient().attach(FinalReports.pack(report, worker.run().workers()));
        worker.status().advanceTo(WorkerStage.Finished, stats.ackedEnds());
    }

    private WorkerMetrics metrics(Function<Histogram, String> encode) {
        OptionalLong clockError =
                worker.index() == 0 ? OptionalLong.of(0) : worker.clock().worstError();
        return new WorkerMetrics(
                time.now(),
                stoppedAt,
                producers.metrics(acks, monitor.compressionRatio(), encode),
                consumers.metrics(caughtUp, encode),
                lag.map(LagAggregator::lag).orElse(null),
                lag.map(LagAggregator::backpressure).orElse(null),
                clockError.isPresent() ? clockError.getAsLong() : null,
                monitor.metricsByPath());
    }
}
