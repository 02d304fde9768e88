package io.kafkabench.core.run;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.status.Notice;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Describes one worker, from its own report and from the state of its pod or process.
 *
 * @param unreadable why its report cannot be read
 * @param blocker why it has not started, according to the platform
 * @param exit how it ended, if it has
 */
public record ObservedWorker(
        int index,
        Presence presence,
        @Nullable WorkerReport report,
        @Nullable String unreadable,
        @Nullable Notice blocker,
        WorkerReport.@Nullable Fault exit) {

    public enum Presence {
        Absent,
        Pending,
        Running,
        Exited
    }

    /** Reads the worker's report, and refuses one that is corrupt or from another run or worker. */
    public static ObservedWorker of(
            String runId,
            int index,
            Presence presence,
            @Nullable String report,
            @Nullable Notice blocker,
            WorkerReport.@Nullable Fault exit) {
        try {
            WorkerReport parsed = report == null ? null : Protocol.read(report, WorkerReport.class);
            if (parsed != null && (!parsed.runId().equals(runId) || parsed.worker() != index)) {
                throw new BadDocumentException("it is from worker " + parsed.worker() + " of run " + parsed.runId());
            }
            return new ObservedWorker(index, presence, parsed, null, blocker, exit);
        } catch (BadDocumentException e) {
            return new ObservedWorker(index, presence, null, e.getMessage(), blocker, exit);
        }
    }

    public boolean gone() {
        return presence == Presence.Absent || presence == Presence.Exited;
    }

    /** Returns the worker's report if that report is about this step. */
    public Optional<WorkerReport> reportOn(int step) {
        return Optional.ofNullable(report).filter(each -> each.step() == step);
    }

    public boolean reached(int step, WorkerStage stage) {
        return reportOn(step).filter(each -> each.stage().reached(stage)).isPresent();
    }
}
