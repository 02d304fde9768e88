package io.kafkabench.worker.stats;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Finds the longest time since the window opened for which a partition had sends pending and acknowledged none. Sends
 * that time out do not end a stall, so {@code delivery.timeout.ms} does not cap it. The producer as a whole counts as
 * one more partition, because records without keys may move to another partition during a stall.
 *
 * <p>One thread reports acknowledgements, and any thread may report failures.
 */
final class StallTracker {
    private static final long NONE = Long.MIN_VALUE;

    private final int anyPartition;
    private final long[] lastAcknowledged;

    /** For each partition with failures since its last acknowledgement: when its stall began, and its last failure. */
    private final long[] failingSince;

    private final long[] lastFailure;
    private final AtomicLong longest = new AtomicLong();
    private final AtomicInteger failingPartitions = new AtomicInteger();

    /** It is set before the producer starts, and only in a step with disruptions. */
    @Nullable
    DisruptionLog log;

    StallTracker(int partitions) {
        this.anyPartition = partitions;
        this.lastAcknowledged = new long[partitions + 1];
        this.failingSince = new long[partitions + 1];
        this.lastFailure = new long[partitions + 1];
        Arrays.fill(lastAcknowledged, NONE);
        Arrays.fill(failingSince, NONE);
    }

    void acknowledged(int partition, long due, long sentAt, long now) {
        if (failingPartitions.get() > 0) {
            recovered(partition, Math.min(due, sentAt), now);
            recovered(anyPartition, Math.min(due, sentAt), now);
        }
        stalled(Math.max(sentAt, lastAcknowledged[partition]), now);
        lastAcknowledged[partition] = now;
        lastAcknowledged[anyPartition] = now;
    }

    synchronized void failed(int partition, long sentAt, long now) {
        extend(partition, sentAt, now);
        extend(anyPartition, sentAt, now);
    }

    /** Records a time during which the producer was waiting for a response from Kafka. */
    void stalled(long since, long now) {
        long length = now - Math.max(0, since);
        if (length > longest.getPlain()) {
            longest.accumulateAndGet(length, Math::max);
        }
        if (log != null) {
            log.stalled(length, now);
        }
    }

    long longest() {
        return longest.get();
    }

    private void extend(int partition, long sentAt, long now) {
        if (failingSince[partition] == NONE) {
            failingSince[partition] = Math.max(sentAt, lastAcknowledged[partition]);
            failingPartitions.incrementAndGet();
        }
        lastFailure[partition] = now;
        stalled(failingSince[partition], now);
    }

    /** Ends a stall. It lasted until now only if this record was already waiting at the time of the last failure. */
    private synchronized void recovered(int partition, long waitingSince, long now) {
        if (failingSince[partition] != NONE) {
            if (waitingSince <= lastFailure[partition]) {
                stalled(failingSince[partition], now);
            }
            failingSince[partition] = NONE;
            failingPartitions.decrementAndGet();
        }
    }
}
