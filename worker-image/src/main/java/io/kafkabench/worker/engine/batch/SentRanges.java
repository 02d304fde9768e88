package io.kafkabench.worker.engine.batch;

import java.util.Arrays;

/** Remembers the records in one batch, as ranges of consecutive ones that were added together. Not thread-safe. */
final class SentRanges {
    private static final int FIELDS = 7;

    private long[] ranges = new long[FIELDS];
    private int end;

    /** The first record was due at {@code due} and counts as sent at {@code sentAt}. The two spacings give the others' times. */
    interface Visitor {
        void visit(long sequence, int records, long bytes, long due, double spacing, long sentAt, double sentSpacing);
    }

    void clear() {
        end = 0;
    }

    void add(long sequence, int records, long bytes, long due, double spacing, long sentAt, double sentSpacing) {
        if (end == ranges.length) {
            ranges = Arrays.copyOf(ranges, 2 * end);
        }
        ranges[end++] = sequence;
        ranges[end++] = records;
        ranges[end++] = bytes;
        ranges[end++] = due;
        ranges[end++] = Double.doubleToRawLongBits(spacing);
        ranges[end++] = sentAt;
        ranges[end++] = Double.doubleToRawLongBits(sentSpacing);
    }

    /** Adds one record, to the last range if all of those have the same times as this one. */
    void addOne(long sequence, long bytes, long due, long sentAt) {
        int last = end - FIELDS;
        if (last >= 0 && ranges[last + 3] == due && ranges[last + 4] == 0 && ranges[last + 5] == sentAt) {
            ranges[last + 1]++;
            ranges[last + 2] += bytes;
        } else {
            add(sequence, 1, bytes, due, 0, sentAt, 0);
        }
    }

    void forEach(Visitor visitor) {
        for (int at = 0; at < end; at += FIELDS) {
            visitor.visit(
                    ranges[at],
                    (int) ranges[at + 1],
                    ranges[at + 2],
                    ranges[at + 3],
                    Double.longBitsToDouble(ranges[at + 4]),
                    ranges[at + 5],
                    Double.longBitsToDouble(ranges[at + 6]));
        }
    }
}
