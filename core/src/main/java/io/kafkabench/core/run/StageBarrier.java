package io.kafkabench.core.run;

import io.kafkabench.core.experiment.Rest;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.SignalsBuilder;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadProgress;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Turns the workers' reports into the signals that all workers follow. */
final class StageBarrier {
    private StageBarrier() {}

    static Signals signals(Control control, List<ObservedWorker> workers, Instant now, Duration lead) {
        Signals last = control.signals();
        List<WorkerReport> reports = workers.stream()
                .flatMap(worker -> worker.reportOn(control.stepIndex()).stream())
                .toList();
        if (reports.size() < workers.size()) {
            // After the first step, a worker reports only once it is ready, for which it needs the layout.
            return !last.mayCreateTopics() || last.layout() != null
                    ? last
                    : SignalsBuilder.builder(last)
                            .layout(workers.get(0)
                                    .reportOn(control.stepIndex())
                                    .map(WorkerReport::layout)
                                    .orElse(null))
                            .build();
        }
        WorkerStage slowestStage = last.withSlowestStage(slowest(reports)).slowestStage();
        StepLayout layout =
                last.layout() != null ? last.layout() : reports.get(0).layout();
        Instant start = last.start();
        if (start == null && !last.workerStarts() && layout != null && slowestStage == WorkerStage.Ready) {
            // The start is given by worker 0's clock, which may be ahead of the driver's.
            Instant theirs = reports.get(0).sentAt();
            start = (theirs.isAfter(now) ? theirs : now)
                    .plus(shortened(lead, control.step().timeline().warmup()))
                    .plus(Rest.before(control.trial(), control.finished()))
                    .plus(control.run().signalDelay());
        }

        return new Signals(
                true,
                slowestStage,
                layout,
                start,
                last.abortStep(),
                last.disruptions(),
                IntStream.range(0, control.step().workloads().size())
                        .mapToObj(index -> advance(
                                WorkloadProgress.at(last.workloads(), index),
                                reports.stream()
                                        .map(report -> WorkloadProgress.at(report.workloads(), index))
                                        .toList()))
                        .toList(),
                last.workerStarts());
    }

    /** A worker that learns of the start a little late does no harm during a warm-up, so a long one needs less of a lead. */
    private static Duration shortened(Duration lead, Duration warmup) {
        return Collections.max(List.of(Duration.ZERO, lead.minus(warmup.dividedBy(3))));
    }

    /** The end offsets are taken once when all workers are ready, and once when all have produced. */
    private static WorkloadProgress advance(WorkloadProgress last, List<WorkloadProgress> workers) {
        WorkerStage slowest = workers.stream()
                .map(WorkloadProgress::stage)
                .min(Comparator.naturalOrder())
                .orElseThrow();
        if (last.stage().reached(slowest)) {
            return last;
        }
        boolean endsKnown = slowest == WorkerStage.Ready
                || (slowest.reached(WorkerStage.Produced) && !last.stage().reached(WorkerStage.Produced));
        return new WorkloadProgress(slowest, endsKnown ? highestEnds(workers) : last.ends(), null);
    }

    private static WorkerStage slowest(List<WorkerReport> reports) {
        return reports.stream()
                .map(WorkerReport::stage)
                .min(Comparator.naturalOrder())
                .orElse(WorkerStage.Done);
    }

    private static List<Long> highestEnds(List<WorkloadProgress> reports) {
        long[] ends = new long
                [reports.stream().mapToInt(report -> report.ends().size()).max().orElse(0)];
        for (WorkloadProgress report : reports) {
            for (int partition = 0; partition < report.ends().size(); partition++) {
                ends[partition] = Math.max(ends[partition], report.ends().get(partition));
            }
        }
        return Arrays.stream(ends).boxed().toList();
    }
}
