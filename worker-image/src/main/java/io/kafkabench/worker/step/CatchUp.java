package io.kafkabench.worker.step;

import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.worker.load.Consumers;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.topics.LogInspector;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Detects when a worker's consumers have caught up with producers that are still writing. It works in rounds: when the
 * consumers reach their targets, the current log end offsets become the next targets. They have caught up once a round
 * takes no longer than a healthy consumer's delay, and the next has no more records. Main thread only.
 */
final class CatchUp {
    private static final Duration USUAL_DELAY = Duration.ofMillis(100);

    private final ReadTargets targets;
    private final Consumers consumers;
    private final LogInspector log;
    private final long allowedNanos;
    private List<Long> ends;
    private long roundRecords;
    private long roundBegan = System.nanoTime();
    private boolean firstRound = true;
    private @Nullable CompletableFuture<Optional<Map<Integer, Long>>> nextEnds;
    private long askedAt;
    private long responseNanos;

    CatchUp(PreparedWorkload prepared, ReadTargets targets, List<Long> backlogEnds) {
        LoadContext context = prepared.context();
        ClientConfig consumer = ClientConfig.effective(context.settings()
                .effective()
                .consumer(
                        context.workload(),
                        context.recordBytes(),
                        context.partitions().count()));
        long fetchWaitMs = consumer.number("fetch.min.bytes", 1) > 1 ? consumer.number("fetch.max.wait.ms", 0) : 0;
        this.targets = targets;
        this.consumers = prepared.clients().consumers();
        this.log = prepared.log();
        this.ends = backlogEnds;
        this.allowedNanos = USUAL_DELAY
                .plusMillis(fetchWaitMs)
                .plus(context.workload().longestProcessingTime().multipliedBy(2))
                .toNanos();
    }

    /** Returns true if the consumers have caught up. It never blocks, and must be called often. */
    boolean done() {
        if (nextEnds == null && targets.reached()) {
            askedAt = System.nanoTime();
            nextEnds = CompletableFuture.supplyAsync(
                    () -> log.readableEnds(consumers.assignedPartitions()), work -> Threads.start("catch-up", work));
        }
        if (nextEnds == null || !nextEnds.isDone()) {
            return false;
        }
        Optional<Map<Integer, Long>> response = nextEnds.join();
        nextEnds = null;
        return response.isPresent() && nextRound(response.get());
    }

    private boolean nextRound(Map<Integer, Long> logEnds) {
        List<Long> before = ends;
        long records = logEnds.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - before.get(end.getKey())))
                .sum();
        boolean caughtUp =
                !firstRound && askedAt - roundBegan <= allowedNanos + responseNanos && records <= roundRecords;
        ends = IntStream.range(0, before.size())
                .mapToObj(partition -> logEnds.getOrDefault(partition, before.get(partition)))
                .toList();
        targets.set(ends);
        firstRound = false;
        roundRecords = records;
        roundBegan = System.nanoTime();
        responseNanos = roundBegan - askedAt;
        return caughtUp;
    }
}
