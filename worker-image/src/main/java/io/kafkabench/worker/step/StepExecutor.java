package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadReport;
import io.kafkabench.protocol.report.WorkloadReportBuilder;
import io.kafkabench.worker.brokers.BrokerMonitor;
import io.kafkabench.worker.monitoring.PauseMeter;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.sockets.ConnectionCounts;
import io.kafkabench.worker.topics.TopicWatch;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a step's workloads side by side, each on a thread of its own, and sends their reports as one. */
final class StepExecutor {
    private final PreparedStep step;
    private final WorkerContext worker;
    private final AtomicInteger openWindows;
    private volatile boolean measuring = true;

    StepExecutor(PreparedStep step) {
        this.step = step;
        this.worker = step.worker();
        this.openWindows = new AtomicInteger(step.workloads().size());
    }

    /** Runs the step, and returns the deadline until which other workers may still be draining. */
    long run() {
        worker.clock().resetWorstError();
        step.time()
                .openWindowAt(requireNonNull(worker.signals().start())
                        .plus(step.plan().timeline().warmup()));
        List<WorkloadExecutor> executors = step.workloads().stream()
                .map(each -> new WorkloadExecutor(each, this::windowClosed))
                .toList();
        List<WorkloadReport> reports;
        PauseMeter pauses =
                new PauseMeter(executors.stream().map(each -> each.pauses).toList());
        List<TopicWatch> topics = step.workloads().stream()
                .flatMap(each -> each.topicWatches().stream())
                .toList();
        Threads.start("topic-watch", () -> watch(topics));
        try (pauses;
                Disruptor disruptor = step.disruptor()) {
            if (disruptor != null) {
                disruptor.start(step.workloads().stream()
                        .flatMap(each -> each.context().partitions().topics().stream())
                        .collect(Collectors.toSet()));
            }
            reports = executors.stream().map(this::start).toList().stream()
                    .flatMap(each -> each.join().stream())
                    .toList();
        }
        measuring = false;
        if (!worker.stopped() && !worker.signals().abortStep()) {
            check(topics);
            warnOfChange(topics);
        }
        if (reports.size() == executors.size()) {
            report(withConnections(reports));
        }
        return executors.stream()
                .map(WorkloadExecutor::drainDeadline)
                .reduce((a, b) -> a - b > 0 ? a : b)
                .orElseThrow();
    }

    /** A fault in one workload stops the others, and leaves the worker without a final report. */
    private CompletableFuture<Optional<WorkloadReport>> start(WorkloadExecutor executor) {
        CompletableFuture<Optional<WorkloadReport>> report = new CompletableFuture<>();
        Threads.start("workload", () -> {
            try {
                report.complete(Optional.of(executor.run()));
            } catch (RuntimeException e) {
                worker.status().fail(e);
            } finally {
                report.complete(Optional.empty());
            }
        });
        return report;
    }

    private void watch(List<TopicWatch> topics) {
        Duration interval = topics.stream()
                .map(TopicWatch::interval)
                .max(Comparator.naturalOrder())
                .orElse(Duration.ZERO);
        while (measuring && !topics.isEmpty()) {
            check(topics);
            Waiter.UNSTOPPABLE.until(() -> !measuring, Waiter.in(interval), Duration.ofMillis(500));
        }
    }

    /** The topics are deleted once the step is over, which a late answer must not take for a fault. */
    private void check(List<TopicWatch> topics) {
        boolean during = measuring;
        topics.stream()
                .flatMap(each -> each.fault().stream())
                .findFirst()
                .filter(fault -> during == measuring)
                .ifPresent(worker.status()::fail);
    }

    private void warnOfChange(List<TopicWatch> topics) {
        boolean leftAlone = step.plan().disruptions().isEmpty();
        topics.stream()
                .flatMap(each -> each.change().stream())
                .filter(change -> leftAlone || change.reason() == Reason.ReplicasMoved)
                .forEach(worker.status()::warn);
        if (leftAlone && !worker.status().warnedOf(Reason.KafkaUnreachable)) {
            step.brokerChange()
                    .get()
                    .ifPresent(what -> worker.status()
                            .warn(new Finding(
                                    Reason.ClusterChanged,
                                    what + " during the step",
                                    "Run again while the cluster is left alone")));
        }
    }

    /** The connections belong to no workload, so their metrics go with the first one's. */
    private List<WorkloadReport> withConnections(List<WorkloadReport> reports) {
        return step.connections()
                .map(load -> {
                    ConnectionCounts counts =
                            load.finish(worker.stopped() || worker.signals().abortStep());
                    counts.warnings().forEach(worker.status()::warn);
                    return Stream.concat(
                                    Stream.of(WorkloadReportBuilder.builder(reports.get(0))
                                            .metrics(reports.get(0)
                                                    .metrics()
                                                    .plus(counts.metrics(), counts.histograms()))
                                            .build()),
                                    reports.stream().skip(1))
                            .toList();
                })
                .orElse(reports);
    }

    private void windowClosed() {
        if (openWindows.decrementAndGet() == 0) {
            Optional.ofNullable(step.monitor()).ifPresent(BrokerMonitor::closeWindow);
        }
    }

    private void report(List<WorkloadReport> reports) {
        List<BrokerResult> scraped = step.monitor() != null
                ? step.monitor().results(worker.status()::warn)
                : step.brokers().stream()
                        .filter(broker -> worker.index() == 0)
                        .map(broker -> new BrokerResult(broker.id(), Map.of(), null, List.of()))
                        .toList();
        FinalReport whole = new FinalReport(
                Protocol.VERSION,
                worker.run().runId(),
                worker.index(),
                step.plan().index(),
                reports,
                scraped);
        worker.controlClient().attach(FinalReports.pack(whole, worker.run().workers()));
        worker.status()
                .advanceTo(
                        worker.controlClient().control().lastStep() || worker.stopped()
                                ? WorkerStage.Finished
                                : WorkerStage.Drained);
    }
}
