package io.kafkabench.core.run;

import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.Signals;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.protocol.WorkerReport;
import io.kafkabench.protocol.WorkerStage;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Turns the workers' reports into the signals that all workers follow. */
final class StageBarrier {
    private StageBarrier() {}

    static Signals signals(Control control, List<ObservedWorker> workers, Instant now, Duration lead) {
        Signals last = control.signals();
        List<WorkerReport> reports = workers.stream()
                .flatMap(worker -> worker.reportOn(control.stepIndex()).stream())
                .toList();
        if (reports.size() < workers.size()) {
            return last;
        }
        WorkerStage slowestStage = last.withSlowestStage(slowest(reports)).slowestStage();
        TopicLayout layout =
                last.layout() != null ? last.layout() : reports.get(0).layout();
        Instant start = last.start();
        if (start == null && layout != null && slowestStage == WorkerStage.Ready) {
            // The start is given by worker 0's clock, which may be ahead of the driver's.
            Instant theirs = reports.get(0).sentAt();
            start = (theirs.isAfter(now) ? theirs : now)
                    .plus(lead)
                    .plus(control.run().signalDelay());
        }
        boolean endsKnown = slowestStage != last.slowestStage()
                && (slowestStage == WorkerStage.Ready
                        || (slowestStage.reached(WorkerStage.Produced)
                                && !last.slowestStage().reached(WorkerStage.Produced)));
        return new Signals(
                true,
                slowestStage,
                layout,
                start,
                endsKnown ? highestEnds(reports) : last.ends(),
                last.abortStep(),
                last.disruptions());
    }

    static WorkerStage slowest(List<WorkerReport> reports) {
        return reports.stream()
                .map(WorkerReport::stage)
                .min(Comparator.naturalOrder())
                .orElse(WorkerStage.Done);
    }

    private static List<Long> highestEnds(List<WorkerReport> reports) {
        long[] ends = new long
                [reports.stream().mapToInt(report -> report.ends().size()).max().orElse(0)];
        for (WorkerReport report : reports) {
            for (int partition = 0; partition < report.ends().size(); partition++) {
                ends[partition] = Math.max(ends[partition], report.ends().get(partition));
            }
        }
        return Arrays.stream(ends).boxed().toList();
    }
}
