package io.kafkabench.worker.records;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds many keys or values in one array. It is not changed once the producers have started. */
public final class ByteStrings {
    /** The length of a null key or value, as in Kafka's record format. */
    public static final int NULL = -1;

    private final byte[] bytes;
    private final int count;
    private final int largest;

    /** The start and length of each string. It is empty if all have the same length. */
    private final int[] bounds;

    private ByteStrings(byte[] bytes, int count, int largest, int[] bounds) {
        this.bytes = bytes;
        this.count = count;
        this.largest = largest;
        this.bounds = bounds;
    }

    static ByteStrings ofSize(byte[] bytes, int size) {
        return new ByteStrings(bytes, bytes.length / size, size, new int[0]);
    }

    /** {@code bounds} holds the start and then the length of each string. Strings may share their bytes. */
    static ByteStrings at(byte[] bytes, int[] bounds) {
        int count = bounds.length / 2;
        return new ByteStrings(
                bytes,
                count,
                Math.max(
                        0,
                        IntStream.range(0, count)
                                .map(i -> bounds[2 * i + 1])
                                .max()
                                .orElse(0)),
                bounds);
    }

    /** Collects strings in an array that grows as needed, up to about {@code expectedBytes} in large steps. */
    static final class Builder {
        private final long expectedBytes;
        private final IntStream.Builder bounds = IntStream.builder();
        private byte[] bytes = new byte[0];
        private int length;

        Builder(long expectedBytes) {
            this.expectedBytes = expectedBytes;
        }

        /** Adds the buffer's remaining bytes, and leaves its position as it is. */
        void add(@Nullable ByteBuffer string) {
            bounds.add(length).add(string == null ? NULL : string.remaining());
            if (string != null) {
                int end = length + string.remaining();
                if (end > bytes.length) {
                    bytes = Arrays.copyOf(bytes, (int) Math.max(end, Math.min(expectedBytes, 2L * end)));
                }
                string.get(string.position(), bytes, length, string.remaining());
                length = end;
            }
        }

        int length() {
            return length;
        }

        ByteStrings build() {
            return at(Arrays.copyOf(bytes, length), bounds.build().toArray());
        }
    }

    /** Returns the strings with these indexes, in this order. */
    ByteStrings inOrder(int[] indexes) {
        return at(
                bytes,
                Arrays.stream(indexes)
                        .flatMap(i -> IntStream.of(start(i), length(i)))
                        .toArray());
    }

    public int count() {
        return count;
    }

    public int largest() {
        return largest;
    }

    public boolean sameSize() {
        return bounds.length == 0;
    }

    /** Returns the array that holds all the strings. Callers must not change it. */
    public byte[] bytes() {
        return bytes;
    }

    public int start(int index) {
        return sameSize() ? index * largest : bounds[2 * index];
    }

    public int length(int index) {
        return sameSize() ? largest : bounds[2 * index + 1];
    }

    /** Returns a copy of one string, or null for a null. It uses {@code reused} if that has the right length. */
    public byte @Nullable [] copy(int index, byte[] reused) {
        int length = length(index);
        if (length == NULL) {
            return null;
        }
        byte[] copy = length == reused.length ? reused : new byte[length];
        System.arraycopy(bytes, start(index), copy, 0, length);
        return copy;
    }
}
