package io.kafkabench.worker.engine.batch;

import io.kafkabench.worker.records.Partitioner;

/**
 * Draws the keys of many records at once, and hands them out one partition after another, each in the order in which
 * they were drawn. A batch can then be filled in one go. Not thread-safe.
 */
final class KeysByPartition {
    private static final int MAX_DRAWN = 2048;

    private final Partitioner partitioner;
    private final int[] drawnKeys = new int[MAX_DRAWN];
    private final int[] drawnPartitions = new int[MAX_DRAWN];
    private final int[] sorted = new int[MAX_DRAWN];

    /** The partitions that have keys, and for each partition where its keys end in {@code sorted}, or 0. */
    private final int[] used = new int[MAX_DRAWN];

    private final int[] ends;
    private int usedCount;
    private int current;
    private int next;

    KeysByPartition(Partitioner partitioner, int partitions) {
        this.partitioner = partitioner;
        this.ends = new int[partitions];
    }

    /** Returns the partition of the next keys. If none is left, it first draws up to {@code wanted} more. */
    int partition(long wanted) {
        if (current == usedCount) {
            draw((int) Math.min(wanted, MAX_DRAWN));
        }
        return used[current];
    }

    private void draw(int count) {
        usedCount = 0;
        for (int i = 0; i < count; i++) {
            int partition = partitioner.next(0, 0);
            drawnPartitions[i] = partition;
            drawnKeys[i] = partitioner.key();
            if (ends[partition]++ == 0) {
                used[usedCount++] = partition;
            }
        }
        for (int i = 0, start = 0; i < usedCount; i++) {
            int keys = ends[used[i]];
            ends[used[i]] = start;
            start += keys;
        }
        for (int i = 0; i < count; i++) {
            sorted[ends[drawnPartitions[i]]++] = drawnKeys[i];
        }
        current = 0;
        next = 0;
    }

    /** Returns how many keys the current partition has left. */
    int left() {
        return ends[used[current]] - next;
    }

    int key(int ahead) {
        return sorted[next + ahead];
    }

    void advance(int keys) {
        next += keys;
        if (left() == 0) {
            ends[used[current++]] = 0;
        }
    }
}
