package io.kafkabench.core.run;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.summary.StatusText;
import io.kafkabench.protocol.report.WorkerReport;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds what keeps the workers from starting, and says what to change. */
final class StartupBlockers {
    private StartupBlockers() {}

    static Optional<Notice> first(List<ObservedWorker> workers, int step, int count) {
        Function<Notice, Boolean> unschedulable = notice -> notice.is(Reason.Unschedulable);
        long unplaced = workers.stream()
                .map(ObservedWorker::blocker)
                .filter(Objects::nonNull)
                .filter(unschedulable::apply)
                .count();
        Stream<Notice> platform = workers.stream()
                .map(ObservedWorker::blocker)
                .filter(Objects::nonNull)
                .map(notice -> unschedulable.apply(notice)
                        ? Notice.of(
                                Reason.Unschedulable,
                                "Only " + (count - unplaced) + " of " + StatusText.workers(count)
                                        + " fit on the nodes. " + notice.message())
                        : notice);
        Stream<Notice> own = workers.stream()
                .flatMap(worker -> worker
                        .reportOn(step)
                        .map(WorkerReport::blocker)
                        .map(notice -> Notice.of(
                                Stream.of(Reason.ControllerThrottled, Reason.WaitingForTurn, Reason.ClusterChanging)
                                        .filter(reason -> reason.name().equals(notice.reason()))
                                        .findFirst()
                                        .orElse(Reason.ConsumersNotJoined),
                                "Worker " + worker.index() + ": " + notice.message()))
                        .stream());
        return Stream.concat(platform, own).findFirst();
    }
}
