package io.kafkabench.protocol.report;

import io.kafkabench.api.exchange.BadDocumentException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sums up a set of records in constant space, whichever partitions and workers they passed through. Sketches can be
 * added and subtracted, and the difference between two says which records one has and the other lacks. Not thread-safe.
 *
 * <p>It is an invertible Bloom lookup table of the ranges' bounds. A range adds its start and takes away its end, so
 * neighbouring ranges cancel out, and the difference can be listed as long as it has few enough gaps, however long they
 * are. Beyond that, a table of counts gives the least and the most that the difference can be.
 */
public final class DeliverySketch {
    /** A producer numbers each partition's records from {@code partition << PARTITION_SHIFT}, so no two share a number. */
    public static final int PARTITION_SHIFT = 33;

    private static final int SEQUENCE_BITS = 48;
    private static final int ROWS = 4;
    private static final int MAX_WIDTH = 1 << 14;
    private static final int BYTES_PER_COLUMN = ROWS * (2 * Long.BYTES + Integer.BYTES) + Long.BYTES;

    /** Keys are summed modulo this prime, so that a sum can be divided by any count. */
    private static final long PRIME = Long.MAX_VALUE - 24;

    private static final BigInteger BIG_PRIME = BigInteger.valueOf(PRIME);

    /** The estimate of a difference's size is raised by this many standard deviations to make it an upper bound. */
    private static final double DEVIATIONS = 5;

    private final int width;
    private final long[] counts;
    private final long[] keys;
    private final int[] checksums;
    private final long[] buckets;

    /** Holds consecutive records that a sketch has {@code times} times, which is negative for those that it lacks. */
    public record Range(long first, long records, long times) {
        public int partition() {
            return (int) ((first & ((1L << SEQUENCE_BITS) - 1)) >>> PARTITION_SHIFT);
        }

        public long end() {
            return first + records;
        }
    }

    /** Holds the least that a sketch lacks and has. The true numbers are both higher by at most {@code error}. */
    public record Estimate(long lacking, long surplus, long error) {}

    /** The sketch can list a difference of about {@code width} gaps. */
    public DeliverySketch(int width) {
        this.width = width;
        this.counts = new long[ROWS * width];
        this.keys = new long[ROWS * width];
        this.checksums = new int[ROWS * width];
        this.buckets = new long[width];
    }

    public void add(int producer, long sequence, long records) {
        long first = (long) producer << SEQUENCE_BITS | sequence;
        addKey(first, first, 1);
        addKey(first + records, PRIME - (first + records), -1);
        for (long key = first; key < first + records; key++) {
            buckets[column(mix(key))]++;
        }
    }

    /** Adds another sketch, or subtracts it if {@code sign} is -1. */
    public DeliverySketch add(DeliverySketch other, int sign) {
        requireSameSize(other);
        for (int cell = 0; cell < counts.length; cell++) {
            counts[cell] += sign * other.counts[cell];
            checksums[cell] += sign * other.checksums[cell];
            keys[cell] = sum(keys[cell], sign > 0 ? other.keys[cell] : PRIME - other.keys[cell]);
        }
        Arrays.setAll(buckets, bucket -> buckets[bucket] + sign * other.buckets[bucket]);
        return this;
    }

    public void requireSameSize(DeliverySketch other) {
        if (other.width != width) {
            throw new BadDocumentException("its delivery sketch has another size than the other workers'");
        }
    }

    public DeliverySketch minus(DeliverySketch other) {
        return new DeliverySketch(width).add(this, 1).add(other, -1);
    }

    /** Returns the number of records that were added, less those that were subtracted. */
    public long size() {
        return Arrays.stream(buckets).sum();
    }

    /** Lists the records exactly, or returns empty if they are in too many ranges. */
    public Optional<List<Range>> ranges() {
        return new DeliverySketch(width).add(this, 1).removeBounds().map(bounds -> {
            List<Range> ranges = new ArrayList<>();
            long times = 0;
            long start = 0;
            for (Map.Entry<Long, Long> bound : bounds.entrySet()) {
                if (times != 0) {
                    ranges.add(new Range(start, bound.getKey() - start, times));
                }
                start = bound.getKey();
                times += bound.getValue();
            }
            return ranges;
        });
    }

    /** Each record that differs moves one bucket by one, so the buckets' variance estimates how many there are. */
    public Estimate estimate() {
        long lacking = -Arrays.stream(buckets).filter(count -> count < 0).sum();
        long surplus = size() + lacking;
        double mean = (double) size() / width;
        double differing = Arrays.stream(buckets)
                        .mapToDouble(count -> (count - mean) * (count - mean))
                        .sum()
                * width
                / (width - 1)
                * Math.exp(DEVIATIONS * Math.sqrt(2.0 / width));
        return new Estimate(lacking, surplus, Math.max(1, (long) Math.ceil((differing - lacking - surplus) / 2)));
    }

    /** Takes out each key that has a cell to itself, which frees others, until the table is empty or stuck. */
    private Optional<NavigableMap<Long, Long>> removeBounds() {
        NavigableMap<Long, Long> bounds = new TreeMap<>();
        ArrayDeque<Integer> candidates =
                IntStream.range(0, counts.length).boxed().collect(Collectors.toCollection(ArrayDeque::new));
        for (int removed = 0; !candidates.isEmpty() && removed <= counts.length; ) {
            int cell = candidates.removeFirst();
            long count = counts[cell];
            long key = count == 0
                    ? 0
                    : BigInteger.valueOf(count)
                            .modInverse(BIG_PRIME)
                            .multiply(BigInteger.valueOf(keys[cell]))
                            .mod(BIG_PRIME)
                            .longValue();
            if (count != 0 && cell(cell / width, key) == cell && checksums[cell] == (int) count * checksum(key)) {
                bounds.merge(key, count, Long::sum);
                addKey(key, PRIME - keys[cell], -count);
                IntStream.range(0, ROWS).forEach(row -> candidates.add(cell(row, key)));
                removed++;
            }
        }
        boolean empty = IntStream.range(0, counts.length)
                .allMatch(cell -> counts[cell] == 0 && keys[cell] == 0 && checksums[cell] == 0);
        return empty ? Optional.of(bounds) : Optional.empty();
    }

    /** {@code product} is {@code key} times {@code count}, modulo the prime. */
    private void addKey(long key, long product, long count) {
        int checksum = (int) count * checksum(key);
        for (int row = 0; row < ROWS; row++) {
            int cell = cell(row, key);
            counts[cell] += count;
            keys[cell] = sum(keys[cell], product);
            checksums[cell] += checksum;
        }
    }

    private int cell(int row, long key) {
        return row * width + column(mix(key + (row + 1) * 0x9e3779b97f4a7c15L));
    }

    private int column(long hash) {
        return (int) (((hash >>> 32) * width) >>> 32);
    }

    private static int checksum(long key) {
        return (int) mix(key);
    }

    /** This is the 64-bit finalizer of MurmurHash3. */
    private static long mix(long key) {
        long hash = (key ^ (key >>> 33)) * 0xff51afd7ed558ccdL;
        hash = (hash ^ (hash >>> 33)) * 0xc4ceb9fe1a85ec53L;
        return hash ^ (hash >>> 33);
    }

    private static long sum(long a, long b) {
        long sum = a + b;
        return sum < 0 || sum >= PRIME ? sum - PRIME : sum;
    }

    public String encode() {
        ByteBuffer out = ByteBuffer.allocate(width * BYTES_PER_COLUMN);
        Stream.of(counts, keys, buckets).flatMapToLong(Arrays::stream).forEach(out::putLong);
        Arrays.stream(checksums).forEach(out::putInt);
        return Base64.getEncoder().encodeToString(out.array());
    }

    public static DeliverySketch decode(String encoded) {
        ByteBuffer in;
        try {
            in = ByteBuffer.wrap(Base64.getDecoder().decode(encoded));
        } catch (IllegalArgumentException e) {
            in = ByteBuffer.allocate(0);
        }
        int width = in.remaining() / BYTES_PER_COLUMN;
        if (width < 2 || width > MAX_WIDTH || in.remaining() % BYTES_PER_COLUMN != 0) {
            throw new BadDocumentException("its delivery sketch is corrupt");
        }
        DeliverySketch sketch = new DeliverySketch(width);
        in.asLongBuffer().get(sketch.counts).get(sketch.keys).get(sketch.buckets);
        in.position(in.limit() - Integer.BYTES * ROWS * width).asIntBuffer().get(sketch.checksums);
        return sketch;
    }
}
