package io.kafkabench.core.run;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.spec.Concurrency;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.QueuePlace;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.schedule.RunQueue;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.Variant;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Asks the {@link RunQueue} whether it is a run's turn: before its workers are launched, and again when they have reached Kafka. */
final class Turns {
    private Turns() {}

    /** Returns what a queued run waits for. */
    static Optional<Notice> waitingFor(TransitionBuilder transition) {
        Optional<RunQueue.Blocker> ahead = blocker(transition);
        QueuePlace place = RunQueue.place(transition.run());
        Instant graceTime = ahead.filter(blocker -> !blocker.certain())
                .map(blocker -> requireNonNullElse(place.graceTime(), transition.now()))
                .orElse(null);
        if (!Objects.equals(graceTime, place.graceTime())) {
            transition.updateRun(run -> run.queue(new QueuePlace(place.clusterId(), false, graceTime)));
        }
        return ahead.map(blocker -> Notice.of(
                Reason.WaitingForTurn,
                "Waiting for " + blocker.description()
                        + ", which uses the same Kafka cluster. Set concurrency: Allow to run beside it"));
    }

    /** Returns the ending of a run that must give way. It has sent no load, and the next run takes its place in the queue. */
    static Optional<Ending> connect(TransitionBuilder transition, List<String> clusterIds) {
        if (RunQueue.place(transition.run()).connected()) {
            return Optional.empty();
        }
        String digest = clusterIds.stream()
                .map(id -> SpecIdentity.digest(id).substring(0, 16))
                .distinct()
                .limit(Variant.of(transition.benchmark.spec()).size())
                .collect(joining(","));
        transition.updateRun(run -> run.queue(new QueuePlace(digest, false, null)));
        Optional<RunQueue.Blocker> ahead = blocker(transition);
        transition.updateRun(run -> run.queue(new QueuePlace(digest, ahead.isEmpty(), null)));
        return ahead.map(blocker -> Ending.of(
                Phase.Cancelled,
                Reason.WaitingForTurn,
                "Gave way before any load to " + blocker.description()
                        + ", which reached the same Kafka cluster first"));
    }

    private static Optional<RunQueue.Blocker> blocker(TransitionBuilder transition) {
        JsonNode spec = transition.benchmark.spec();
        return spec.path("concurrency").asText().equals(Concurrency.Allow.name())
                ? Optional.empty()
                : transition.platform.blockingRun(new RunQueue(
                        transition.benchmark.namespace(),
                        transition.run(),
                        spec.hasNonNull("concurrencyKey"),
                        transition.now()));
    }
}
