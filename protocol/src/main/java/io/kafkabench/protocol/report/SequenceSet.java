package io.kafkabench.protocol.report;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * Stores sequence numbers as ranges, so consecutive numbers take constant space. It is not thread-safe.
 *
 * <p>If a number needs a new range and the caller allows none, the number is only counted, as untracked.
 */
public final class SequenceSet {
    /** Holds the start and the exclusive end of each range, in ascending order. */
    private long[] bounds = new long[2];

    private int length;
    private long offered;
    private long untracked;

    public enum Added {
        InOrder,
        OutOfOrder,
        Duplicate
    }

    /** Adds {@code count} consecutive numbers. A range that is already partly present counts as out of order. */
    public Added addRange(long first, long count, boolean mayOpenRange) {
        offered += count;
        if (length > 0 && bounds[length - 1] == first) {
            bounds[length - 1] += count;
            return Added.InOrder;
        }
        int found = Arrays.binarySearch(bounds, 0, length, first);
        int after = found >= 0 ? found + 1 : -found - 1;
        if (after % 2 == 1 && first + count <= bounds[after]) {
            return Added.Duplicate;
        }
        Added added = after == length ? Added.InOrder : Added.OutOfOrder;
        if (mayOpenRange || length == 0) {
            include(first, first + count);
        } else {
            untracked += count;
        }
        return added;
    }

    public void addAll(SequenceSet other) {
        for (int i = 0; i < other.length; i += 2) {
            include(other.bounds[i], other.bounds[i + 1]);
        }
        offered += other.offered;
        untracked += other.untracked;
    }

    /** Adds the numbers from {@code start} up to but excluding {@code end}. The set must not hold them yet. */
    public void addRange(long start, long end) {
        include(start, end);
        offered += end - start;
    }

    private void include(long start, long end) {
        int first = length;
        while (first > 0 && bounds[first - 1] >= start) {
            first -= 2;
        }
        int last = first;
        long from = start;
        long to = end;
        while (last < length && bounds[last] <= end) {
            from = Math.min(from, bounds[last]);
            to = Math.max(to, bounds[last + 1]);
            last += 2;
        }
        int grown = length + 2 - (last - first);
        if (grown > bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        System.arraycopy(bounds, last, bounds, first + 2, length - last);
        bounds[first] = from;
        bounds[first + 1] = to;
        length = grown;
    }

    public interface RangeVisitor {
        void visit(long start, long end);
    }

    public void forEachRange(RangeVisitor visitor) {
        for (int i = 0; i < length; i += 2) {
            visitor.visit(bounds[i], bounds[i + 1]);
        }
    }

    public int ranges() {
        return length / 2;
    }

    /** Returns how many distinct numbers were added. Untracked numbers are assumed to be distinct. */
    public long size() {
        long size = untracked;
        for (int i = 0; i < length; i += 2) {
            size += bounds[i + 1] - bounds[i];
        }
        return size;
    }

    public long duplicates() {
        return offered - size();
    }

    public long untracked() {
        return untracked;
    }

    /** Returns one more than the highest tracked number, or 0 if there is none. */
    public long end() {
        return length == 0 ? 0 : bounds[length - 1];
    }

    /** Returns how many of this set's numbers below {@code limit} are missing from the other set. */
    public long missingFrom(SequenceSet other, long limit) {
        long missing = 0;
        int j = 0;
        for (int i = 0; i < length && bounds[i] < limit; i += 2) {
            long start = bounds[i];
            long end = Math.min(bounds[i + 1], limit);
            missing += end - start;
            while (j < other.length && other.bounds[j + 1] <= start) {
                j += 2;
            }
            for (int k = j; k < other.length && other.bounds[k] < end; k += 2) {
                missing -= Math.min(end, other.bounds[k + 1]) - Math.max(start, other.bounds[k]);
            }
        }
        return missing;
    }

    void write(LongConsumer out) {
        out.accept(duplicates());
        out.accept(untracked);
        out.accept(ranges());
        for (int i = 0; i < length; i++) {
            out.accept(bounds[i] - (i == 0 ? 0 : bounds[i - 1]));
        }
    }

    static SequenceSet read(LongSupplier in) {
        SequenceSet set = new SequenceSet();
        set.offered = in.getAsLong();
        set.untracked = in.getAsLong();
        set.offered += set.untracked;
        for (long ranges = in.getAsLong(); ranges > 0; ranges--) {
            long start = set.end() + in.getAsLong();
            set.addRange(start, start + in.getAsLong());
        }
        return set;
    }
}
