package io.kafkabench.worker.step;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Waits for a pipeline, which does not say when it has passed on everything. It has once as many records came out as went
 * in. Otherwise the wait lasts for the whole drain, and the pipeline counts as empty if it was silent for half of that.
 */
final class PipelineDrain implements Drain {
    /** Equal counts could come from duplicates, so the pipeline must also be silent for this long. */
    private static final Duration SILENCE_WITH_EQUAL_COUNTS = Duration.ofSeconds(2);

    private final PreparedWorkload prepared;
    private final ReadTargets targets;
    private long received = -1;
    private long receivedAt;
    private boolean endsKnown;
    private boolean silentAtEnd;

    PipelineDrain(PreparedWorkload prepared, ReadTargets targets) {
        this.prepared = prepared;
        this.targets = targets;
    }

    @Override
    public boolean done() {
        long now = prepared.clients().stats().totals().consumed().records();
        if (now != received) {
            received = now;
            receivedAt = System.nanoTime();
            endsKnown = false;
        }
        boolean equalCounts =
                prepared.peerClient() != null && prepared.peerClient().allReceived();
        Duration half = prepared.context().workload().timeline().drainTimeout().dividedBy(2);
        Duration needed = equalCounts ? Collections.min(List.of(half, SILENCE_WITH_EQUAL_COUNTS)) : half;
        boolean silent = System.nanoTime() - receivedAt >= needed.toNanos();
        if (silent && !endsKnown) {
            endsKnown = readUpToTheEnds();
        }
        silentAtEnd = silent && endsKnown && targets.reached();
        return equalCounts && silentAtEnd;
    }

    /** The consumers could also be silent because they are behind in other applications' records. */
    private boolean readUpToTheEnds() {
        Optional<Map<Integer, Long>> ends =
                prepared.readLog().readableEnds(prepared.clients().consumers().assignedPartitions());
        ends.ifPresent(found ->
                targets.set(IntStream.range(0, prepared.readLog().partitions().count())
                        .mapToObj(partition -> found.getOrDefault(partition, 0L))
                        .toList()));
        return ends.isPresent();
    }

    @Override
    public boolean exhausted() {
        return silentAtEnd;
    }
}
