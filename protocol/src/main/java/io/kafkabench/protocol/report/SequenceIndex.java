package io.kafkabench.protocol.report;

import io.kafkabench.api.exchange.BadDocumentException;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Tracks which records were seen, with one {@link SequenceSet} per producer and partition. It is not thread-safe.
 *
 * <p>Producers number their records within each partition, so a stream without gaps is a single range. The indexes of
 * any number of consumers merge into the exact set of records that their group received.
 */
public final class SequenceIndex {
    private static final @Nullable SequenceSet[] NO_STREAMS = new SequenceSet[0];

    private final int producers;
    private final @Nullable SequenceSet[][] byPartition;
    private int spareRanges;

    /** {@code spareRanges} is the number of gaps that {@link #add} may remember, which bounds the index's size. */
    public SequenceIndex(int partitions, int producers, int spareRanges) {
        this.producers = producers;
        this.byPartition = new SequenceSet[partitions][];
        this.spareRanges = spareRanges;
        Arrays.fill(byPartition, NO_STREAMS);
    }

    public interface StreamVisitor {
        void visit(int partition, int producer, SequenceSet sequences);
    }

    public SequenceSet.Added add(int partition, int producer, long sequence, int count) {
        SequenceSet stream = stream(partition, producer);
        int ranges = Math.max(1, stream.ranges());
        SequenceSet.Added added = stream.addRange(sequence, count, spareRanges > 0);
        spareRanges -= stream.ranges() - ranges;
        return added;
    }

    public SequenceSet stream(int partition, int producer) {
        if (byPartition[partition].length == 0) {
            byPartition[partition] = new SequenceSet[producers];
        }
        SequenceSet stream = byPartition[partition][producer];
        if (stream == null) {
            stream = new SequenceSet();
            byPartition[partition][producer] = stream;
        }
        return stream;
    }

    public void forEach(StreamVisitor visitor) {
        for (int partition = 0; partition < byPartition.length; partition++) {
            for (int producer = 0; producer < byPartition[partition].length; producer++) {
                SequenceSet stream = byPartition[partition][producer];
                if (stream != null) {
                    visitor.visit(partition, producer, stream);
                }
            }
        }
    }

    public void addAll(SequenceIndex other) {
        other.forEach((partition, producer, set) -> stream(partition, producer).addAll(set));
    }

    /** Returns base64 of unsigned varints: per stream, its number minus the previous stream's, and then its set. */
    public String encode() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        LongConsumer out = value -> {
            long rest = value;
            for (; rest >>> 7 != 0; rest >>>= 7) {
                bytes.write((int) rest | 0x80);
            }
            bytes.write((int) rest);
        };
        long[] last = {0};
        forEach((partition, producer, set) -> {
            long number = (long) partition * producers + producer;
            out.accept(number - last[0]);
            last[0] = number;
            set.write(out);
        });
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    public void addEncoded(String encoded) {
        try {
            ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(encoded));
            long number = 0;
            while (bytes.hasRemaining()) {
                number += varint(bytes);
                stream((int) (number / producers), (int) (number % producers))
                        .addAll(SequenceSet.read(() -> varint(bytes)));
            }
        } catch (IllegalArgumentException
                | IndexOutOfBoundsException
                | BufferUnderflowException
                | ArithmeticException e) {
            throw new BadDocumentException("its list of record sequence numbers is corrupt");
        }
    }

    private static long varint(ByteBuffer bytes) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes.get();
            value |= (long) (next & 0x7f) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }
}
