package io.kafkabench.core.run;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.exchange.Signals;
import io.kafkabench.api.exchange.WorkerReport;
import io.kafkabench.api.exchange.WorkerStage;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Turns what each worker has reported into the signals that all of them follow. */
final class Relay {
    private Relay() {}

    static Signals signals(Control control, List<WorkerView> workers, Instant now, Duration lead) {
        Signals last = control.signals();
        List<WorkerReport> reports = workers.stream()
                .flatMap(worker -> worker.reportOn(control.step().index()).stream())
                .toList();
        if (reports.size() < workers.size()) {
            return last;
        }
        WorkerStage fleet = last.withFleet(slowest(reports)).fleet();
        Layout layout = last.layout() != null ? last.layout() : reports.get(0).layout();
        Instant start = last.start();
        if (start == null && layout != null && fleet == WorkerStage.Ready) {
            // Worker 0's clock is the one that counts, and it may be ahead of ours.
            Instant theirs = reports.get(0).sentAt();
            start = (theirs.isAfter(now) ? theirs : now)
                    .plus(lead)
                    .plus(control.run().reportInterval().minusSeconds(2));
        }
        boolean endsKnown = fleet != last.fleet()
                && (fleet == WorkerStage.Ready
                        || (fleet.reached(WorkerStage.Produced) && !last.fleet().reached(WorkerStage.Produced)));
        return new Signals(true, fleet, layout, start, endsKnown ? highestEnds(reports) : last.ends(), last.cut());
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
