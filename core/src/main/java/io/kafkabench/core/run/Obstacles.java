package io.kafkabench.core.run;

import io.kafkabench.api.exchange.WorkerReport;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What keeps workers from starting, in words that say what to change. */
final class Obstacles {
    private Obstacles() {}

    static Optional<Notice> first(List<WorkerView> workers, int step, int count) {
        Function<Notice, Boolean> unschedulable = notice -> notice.reason().equals(Reason.Unschedulable.name());
        long unplaced = workers.stream()
                .map(WorkerView::obstacle)
                .filter(Objects::nonNull)
                .filter(unschedulable::apply)
                .count();
        Stream<Notice> platform = workers.stream()
                .map(WorkerView::obstacle)
                .filter(Objects::nonNull)
                .map(notice -> unschedulable.apply(notice)
                        ? Notice.of(
                                Reason.Unschedulable,
                                "Only " + (count - unplaced) + " of " + Summaries.workers(count) + " fit on the nodes. "
                                        + notice.message())
                        : notice);
        Stream<Notice> own = workers.stream()
                .flatMap(worker -> worker
                        .reportOn(step)
                        .map(WorkerReport::obstacle)
                        .map(notice -> Notice.of(
                                notice.reason().equals(Reason.ControllerThrottled.name())
                                        ? Reason.ControllerThrottled
                                        : Reason.ConsumersNotJoined,
                                "Worker " + worker.index() + ": " + notice.message()))
                        .stream());
        return Stream.concat(platform, own).findFirst();
    }
}
