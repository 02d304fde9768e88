package io.kafkabench.cli.install;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.api.units.Durations;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Waits for the runs that the new operator could not follow, because their workers speak another version of the protocol.
 *
 * @param listing gives the output of {@code kubectl get kafkabenchmarks --all-namespaces --output=json}
 */
record RunningBenchmarks(Supplier<String> listing, Consumer<String> progress) {
    private static final Duration POLL = Duration.ofSeconds(2);

    void await(Duration timeout) {
        AtomicReference<String> shown = new AtomicReference<>("");
        boolean ended = Waiter.UNSTOPPABLE.until(
                () -> {
                    String names = names(!"".equals(shown.get()));
                    if (!names.equals(shown.getAndSet(names)) && !names.isEmpty()) {
                        progress.accept("Waiting for " + names + " to end, since the upgrade would end them in Error");
                    }
                    return names.isEmpty();
                },
                Waiter.in(timeout),
                POLL);
        if (!ended) {
            throw new CannotRunException("Nothing was upgraded, because " + shown.get() + " still ran after "
                    + Durations.format(timeout) + ". Raise --wait-for-runs, or add --end-runs to upgrade at once");
        }
    }

    /** Once such a run has been seen, the earlier operator is known to be at work, and will launch the queued ones too. */
    private String names(boolean withQueued) {
        return Documents.parse(listing.get())
                .path("items")
                .valueStream()
                .filter(each -> each.at("/status/run").isObject())
                .filter(each -> {
                    RunStatus run = Documents.convert(each.at("/status/run"), RunStatus.class);
                    return Protocol.isForeign(run) || (withQueued && run.stage() == RunStage.Queued);
                })
                .map(each -> each.at("/metadata/namespace").asText() + "/"
                        + each.at("/metadata/name").asText())
                .collect(joining(", "));
    }
}
