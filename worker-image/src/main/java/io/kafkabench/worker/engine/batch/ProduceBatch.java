package io.kafkabench.worker.engine.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.worker.records.Partitioner;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.stats.ProducerStats;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.record.internal.CompressionType;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.record.internal.SimpleRecord;
import org.apache.kafka.common.utils.internals.ByteBufferOutputStream;
import org.apache.kafka.common.utils.internals.ByteUtils;
import org.jspecify.annotations.Nullable;

/**
 * Holds one outgoing record batch in a reused direct buffer. If all values have the same size and there is no
 * compression, the records stay in place between uses, and only their tracking IDs and keys are rewritten.
 */
final class ProduceBatch {
    static final int HEADER_BYTES = DefaultRecordBatch.RECORD_BATCH_OVERHEAD;

    /** The most bytes that a record adds to its value: lengths, deltas, a key and a header with the tracking ID. */
    static final int MAX_RECORD_OVERHEAD = 64;

    private static final byte[] HEADER_KEY = TrackingId.HEADER.getBytes(UTF_8);
    private static final int RANGE_FIELDS = 6;

    int partition;
    int count;
    long openedAt;
    boolean inFlight;
    int failures;

    /** The batch's base sequence number, or -1 until it is first sent. */
    int sequence;

    private final ByteBuffer buffer;
    private final Source source;

    /** For each record in the buffer: the positions of its tracking ID, key and end, and the index of its value. */
    private int[] trackingIdAt = new int[16];

    private int[] keyAt = new int[16];
    private int[] endAt = new int[16];
    private int[] values = new int[16];
    private int laidOut;
    private long[] ranges = new long[RANGE_FIELDS];
    private int rangeCount;
    private ByteBuffer wire;

    /** Holds the payloads and settings that all of one producer's batches share. */
    static final class Source {
        final Payloads payloads;
        final TrackingId trackingId;
        final int producer;
        final Compression compression;
        final boolean keepsLayout;
        int next;

        Source(Payloads payloads, TrackingId trackingId, int producer, int producers, Compression compression) {
            this.payloads = payloads;
            this.trackingId = trackingId;
            this.producer = producer;
            this.compression = compression;
            this.keepsLayout = payloads.sameSize() && compression.type() == CompressionType.NONE;
            this.next = payloads.firstOf(producer, producers);
        }
    }

    interface RangeVisitor {
        void visit(long sequence, int records, long bytes, long due, double spacing, long sentAt);
    }

    ProduceBatch(int capacity, Source source) {
        this(ByteBuffer.allocateDirect(capacity), source);
    }

    private ProduceBatch(ByteBuffer buffer, Source source) {
        this.buffer = buffer;
        this.wire = buffer;
        this.source = source;
    }

    void open(int target, long now) {
        buffer.clear();
        partition = target;
        openedAt = now;
        count = 0;
        rangeCount = 0;
        failures = 0;
        sequence = -1;
        laidOut = source.keepsLayout ? laidOut : 0;
    }

    /** Adds the records that fit in {@code limit} bytes, and at least one to an empty batch. Returns how many. */
    int append(int most, int limit, long due, double spacing, long now, byte @Nullable [] key, ProducerStats stats) {
        int first = count;
        int last = (int) Math.min(Integer.MAX_VALUE, (long) first + most);
        // If the limit has been lowered, drop the laid-out records that no longer fit.
        while (laidOut > Math.max(1, first) && endAt[laidOut - 1] > limit) {
            laidOut--;
        }
        while (laidOut < last && layOut(limit, key != null)) {
            laidOut++;
        }
        count = Math.min(last, laidOut);
        int records = count - first;
        if (records == 0) {
            return 0;
        }
        Payloads payloads = source.payloads;
        long bytes = payloads.sameSize()
                ? (long) records * payloads.largest()
                : Arrays.stream(values, first, count)
                        .mapToLong(payloads::length)
                        .sum();
        long number = stats.recordSent(partition, due, records, bytes);
        for (int i = 0; i < records; i++) {
            source.trackingId.write(
                    buffer,
                    trackingIdAt[first + i],
                    payloads.place(values[first + i]),
                    source.producer,
                    number + i,
                    spacing == 0 ? due : due + (long) (i * spacing));
        }
        for (int i = 0; payloads.alwaysInHeader() && i < records; i++) {
            source.trackingId.write(
                    buffer,
                    endAt[first + i] - TrackingId.BYTES,
                    TrackingId.Place.Header,
                    source.producer,
                    number + i,
                    due + (long) (i * spacing));
        }
        if (key != null) {
            buffer.put(keyAt[first], key);
        }
        addRange(number, records, bytes, due, spacing, now);
        return records;
    }

    private void addRange(long number, int records, long bytes, long due, double spacing, long now) {
        if (ranges.length == rangeCount * RANGE_FIELDS) {
            ranges = Arrays.copyOf(ranges, 2 * ranges.length);
        }
        int at = RANGE_FIELDS * rangeCount++;
        ranges[at] = number;
        ranges[at + 1] = records;
        ranges[at + 2] = bytes;
        ranges[at + 3] = due;
        ranges[at + 4] = Double.doubleToRawLongBits(spacing);
        ranges[at + 5] = now;
    }

    /** Writes the next value into the buffer as a record. Returns false if it does not fit. */
    private boolean layOut(int limit, boolean keyed) {
        Payloads payloads = source.payloads;
        int value = source.next;
        int length = payloads.length(value);
        boolean onlyInHeader = payloads.place(value) == TrackingId.Place.Header;
        boolean inHeader = onlyInHeader || payloads.alwaysInHeader();
        int keyBytes = keyed ? Partitioner.KEY_BYTES : 0;
        int body = 3
                + ByteUtils.sizeOfVarint(laidOut)
                + keyBytes
                + ByteUtils.sizeOfVarint(length)
                + length
                + 1
                + (inHeader ? 2 + HEADER_KEY.length + TrackingId.BYTES : 0);
        int start = laidOut == 0 ? HEADER_BYTES : endAt[laidOut - 1];
        if (laidOut > 0 && start + ByteUtils.sizeOfVarint(body) + body > limit) {
            return false;
        }
        if (laidOut == endAt.length) {
            trackingIdAt = Arrays.copyOf(trackingIdAt, 2 * laidOut);
            keyAt = Arrays.copyOf(keyAt, 2 * laidOut);
            endAt = Arrays.copyOf(endAt, 2 * laidOut);
            values = Arrays.copyOf(values, 2 * laidOut);
        }
        ByteUtils.writeVarint(body, buffer.clear().position(start));
        // The two zero bytes are the record's attributes and its timestamp delta.
        ByteUtils.writeVarint(laidOut, buffer.put((byte) 0).put((byte) 0));
        ByteUtils.writeVarint(keyed ? keyBytes : -1, buffer);
        keyAt[laidOut] = buffer.position();
        ByteUtils.writeVarint(length, buffer.position(buffer.position() + keyBytes));
        trackingIdAt[laidOut] = buffer.position();
        ByteUtils.writeVarint(inHeader ? 1 : 0, buffer.put(payloads.bytes(), payloads.start(value), length));
        if (inHeader) {
            ByteUtils.writeVarint(HEADER_KEY.length, buffer);
            ByteUtils.writeVarint(TrackingId.BYTES, buffer.put(HEADER_KEY));
            trackingIdAt[laidOut] = onlyInHeader ? buffer.position() : trackingIdAt[laidOut];
            buffer.position(buffer.position() + TrackingId.BYTES);
        }
        endAt[laidOut] = buffer.position();
        values[laidOut] = value;
        source.next = value + 1 == payloads.count() ? 0 : value + 1;
        return true;
    }

    int plainBytes() {
        return endAt[count - 1];
    }

    int wireBytes() {
        return wire.limit();
    }

    /** Closes the batch to further records, and compresses it. */
    void seal() {
        wire = buffer.clear().limit(plainBytes());
        if (source.compression.type() == CompressionType.NONE) {
            return;
        }
        byte[] records = new byte[plainBytes() - HEADER_BYTES];
        buffer.get(HEADER_BYTES, records);
        ByteBufferOutputStream packed = new ByteBufferOutputStream(HEADER_BYTES + records.length / 2);
        packed.position(HEADER_BYTES);
        try (OutputStream out = source.compression.wrapForOutput(packed, RecordBatch.CURRENT_MAGIC_VALUE)) {
            out.write(records);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        ByteBuffer result = packed.buffer().flip();
        wire = result.limit() > buffer.capacity()
                ? result
                : buffer.clear().put(result).flip();
    }

    /** Writes the header and its checksum. A retry must keep them, so that Kafka recognizes a duplicate. */
    void writeHeader(long producerId, short epoch, int firstSequence) {
        sequence = Math.max(0, firstSequence);
        long now = BrokerConnections.millis();
        DefaultRecordBatch.writeHeader(
                wire.position(0),
                0,
                count - 1,
                wire.limit(),
                RecordBatch.CURRENT_MAGIC_VALUE,
                source.compression.type(),
                TimestampType.CREATE_TIME,
                now,
                now,
                producerId,
                epoch,
                firstSequence,
                false,
                false,
                false,
                RecordBatch.NO_PARTITION_LEADER_EPOCH,
                count);
    }

    /** Returns false for either half of a split batch. */
    boolean reusable() {
        return buffer.isDirect();
    }

    /** Splits a batch that was sent into two halves, which keep its producer ID and sequence numbers. */
    List<ProduceBatch> split() {
        RecordBatch sent = records().batches().iterator().next();
        List<SimpleRecord> all = new ArrayList<>();
        sent.forEach(record -> all.add(new SimpleRecord(0, record.key(), record.value(), record.headers())));
        return List.of(part(sent, all, 0, count / 2), part(sent, all, count / 2, count));
    }

    private ProduceBatch part(RecordBatch sent, List<SimpleRecord> all, int from, int to) {
        ProduceBatch part = new ProduceBatch(
                MemoryRecords.withRecords(
                                source.compression, all.subList(from, to).toArray(SimpleRecord[]::new))
                        .buffer(),
                source);
        part.partition = partition;
        part.count = to - from;
        part.openedAt = openedAt;
        part.failures = failures;
        int[] next = {0};
        forEachRange((number, records, bytes, due, spacing, sentAt) -> {
            int first = Math.max(from, next[0]);
            int last = Math.min(to, next[0] + records);
            if (first < last) {
                long valueBytes = all.subList(first, last).stream()
                        .mapToLong(record -> record.value().remaining())
                        .sum();
                int skipped = first - next[0];
                part.addRange(
                        number + skipped, last - first, valueBytes, due + (long) (skipped * spacing), spacing, sentAt);
            }
            next[0] += records;
        });
        part.writeHeader(
                sent.producerId(),
                sent.producerEpoch(),
                sent.hasProducerId()
                        ? DefaultRecordBatch.incrementSequence(sent.baseSequence(), from)
                        : RecordBatch.NO_SEQUENCE);
        part.sequence = sequence < 0 ? sequence : part.sequence;
        return part;
    }

    MemoryRecords records() {
        return MemoryRecords.readableRecords(wire.position(0).slice());
    }

    /** Visits each range of records. A range holds the records of one call to {@link #append}. */
    void forEachRange(RangeVisitor visitor) {
        for (int at = 0; at < rangeCount * RANGE_FIELDS; at += RANGE_FIELDS) {
            visitor.visit(
                    ranges[at],
                    (int) ranges[at + 1],
                    ranges[at + 2],
                    ranges[at + 3],
                    Double.longBitsToDouble(ranges[at + 4]),
                    ranges[at + 5]);
        }
    }
}
