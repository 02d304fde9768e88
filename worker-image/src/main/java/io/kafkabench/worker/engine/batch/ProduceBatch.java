package io.kafkabench.worker.engine.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.protocol.plan.TrackingHeader;
import io.kafkabench.worker.records.ByteStrings;
import io.kafkabench.worker.records.HeaderSet;
import io.kafkabench.worker.records.Partitioner;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.stats.ProducerStats;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.record.internal.CompressionType;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.utils.internals.ByteBufferOutputStream;
import org.apache.kafka.common.utils.internals.ByteUtils;

/**
 * Holds one outgoing record batch in a reused direct buffer. If all values have the same size and there is no
 * compression, the records stay in place between uses, and only their tracking IDs and keys are rewritten.
 */
final class ProduceBatch {
    static final int HEADER_BYTES = DefaultRecordBatch.RECORD_BATCH_OVERHEAD;

    /** The most bytes that a record's lengths and deltas take. */
    private static final int MAX_RECORD_OVERHEAD = 20;

    private static final byte[] HEADER_KEY = TrackingId.HEADER.getBytes(UTF_8);

    final SentRanges ranges = new SentRanges();
    int partition;
    int count;
    long openedAt;
    boolean inFlight;
    int failures;

    /** The batch's base sequence number, or -1 until it is first sent. */
    int sequence;

    private final ByteBuffer buffer;
    final BatchSource source;

    /** For each record in the buffer: the positions of its tracking ID, key and end, and the index of its value. */
    private int[] trackingIdAt = new int[16];

    private int[] keyAt = new int[16];
    private int[] endAt = new int[16];
    int[] values = new int[16];
    private int laidOut;

    private ByteBuffer wire;

    static int largestRecord(Payloads payloads) {
        return MAX_RECORD_OVERHEAD
                + payloads.largestEncoded()
                + (payloads.anyInHeader() ? TrackingHeader.ENCODED_BYTES : 0);
    }

    ProduceBatch(int capacity, BatchSource source) {
        this(ByteBuffer.allocateDirect(capacity), source);
    }

    ProduceBatch(ByteBuffer buffer, BatchSource source) {
        this.buffer = buffer;
        this.wire = buffer;
        this.source = source;
    }

    void open(int target, long now) {
        buffer.clear();
        partition = target;
        openedAt = now;
        count = 0;
        ranges.clear();
        failures = 0;
        sequence = -1;
        laidOut = source.keepsLayout ? laidOut : 0;
    }

    /** Adds the records without a key that fit in {@code limit} bytes, and at least one to an empty batch. Returns how many. */
    int append(int most, int limit, long due, double spacing, long sentAt, double sentSpacing, ProducerStats stats) {
        int first = count;
        return reserve(most, limit, Partitioner.NO_KEY) == 0
                ? 0
                : stampFrom(first, due, spacing, sentAt, sentSpacing, stats);
    }

    /** Works like {@link #append} for records that are due together, and takes their keys, which are all of one size. */
    int append(int most, int limit, KeysByPartition keys, long due, long now, ProducerStats stats) {
        int first = count;
        int records = reserve(most, limit, keys.key(0));
        for (int i = 0; i < records; i++) {
            writeKey(first + i, keys.key(i));
        }
        keys.advance(records);
        return records == 0 ? 0 : stampFrom(first, due, 0, now, 0, stats);
    }

    /** A bulk copy costs more to set up than a short key takes to copy. */
    private void writeKey(int record, int key) {
        ByteStrings keys = source.payloads.keys().strings();
        int from = keys.start(key);
        int to = keyAt[record];
        int left = keys.length(key);
        for (; left >= Long.BYTES; left -= Long.BYTES, from += Long.BYTES, to += Long.BYTES) {
            buffer.putLong(to, source.keyBytes.getLong(from));
        }
        for (; left > 0; left--) {
            buffer.put(to++, source.keyBytes.get(from++));
        }
    }

    /** Writes the tracking IDs of the records from {@code first} on, counts them as sent, and returns their number. */
    private int stampFrom(int first, long due, double spacing, long sentAt, double sentSpacing, ProducerStats stats) {
        int records = count - first;
        Payloads payloads = source.payloads;
        long bytes = payloads.sameSize()
                ? (long) records * payloads.largest()
                : Arrays.stream(values, first, count).mapToLong(payloads::bytes).sum();
        long number = stats.recordSent(partition, due, records, bytes);
        if (source.onlyBinaryIds) {
            source.trackingId.writeBinary(buffer, trackingIdAt, first, records, source.producer, number, due, spacing);
        } else {
            for (int i = 0; i < records; i++) {
                stamp(first + i, number + i, due + (long) (i * spacing));
            }
        }
        ranges.add(number, records, bytes, due, spacing, sentAt, sentSpacing);
        return records;
    }

    /** Adds one record with this key of the payloads, or with none. Returns false if it does not fit. */
    boolean appendKeyed(int key, int limit, long due, long now, ProducerStats stats) {
        int record = count;
        if (reserve(1, limit, key) == 0) {
            return false;
        }
        int bytes = source.payloads.sameSize() ? source.payloads.largest() : source.payloads.bytes(values[record]);
        long number = stats.recordSent(partition, due, 1, bytes);
        stamp(record, number, due);
        if (key != Partitioner.NO_KEY) {
            writeKey(record, key);
        }
        ranges.addOne(number, bytes, due, now);
        return true;
    }

    /** Makes up to {@code most} more records part of the batch, and returns how many. */
    private int reserve(int most, int limit, int key) {
        int first = count;
        int last = (int) Math.min(Integer.MAX_VALUE, (long) first + most);
        // If the limit has been lowered, drop the laid-out records that no longer fit.
        while (laidOut > Math.max(1, first) && endAt[laidOut - 1] > limit) {
            laidOut--;
        }
        while (laidOut < last && layOut(limit, key)) {
            laidOut++;
        }
        count = Math.min(last, laidOut);
        return count - first;
    }

    private void stamp(int record, long number, long due) {
        source.trackingId.write(
                buffer, trackingIdAt[record], source.payloads.place(values[record]), source.producer, number, due);
        if (source.payloads.alwaysInHeader()) {
            source.trackingId.write(
                    buffer, endAt[record] - TrackingId.BYTES, TrackingId.Place.Header, source.producer, number, due);
        }
    }

    /** Writes the next record into the buffer, with room for its key and its tracking ID. Returns false if it does not fit. */
    private boolean layOut(int limit, int key) {
        Payloads payloads = source.payloads;
        int value = source.next;
        int length = payloads.values().length(value);
        int keyLength = key == Partitioner.NO_KEY
                ? ByteStrings.NULL
                : payloads.keys().strings().length(key);
        HeaderSet headers = payloads.headers(value);
        boolean onlyInHeader = payloads.place(value) == TrackingId.Place.Header;
        boolean inHeader = onlyInHeader || payloads.alwaysInHeader();
        int headerCount = headers.list().size() + (inHeader ? 1 : 0);
        int body = 2
                + ByteUtils.sizeOfVarint(laidOut)
                + ByteUtils.sizeOfVarint(keyLength)
                + Math.max(0, keyLength)
                + ByteUtils.sizeOfVarint(length)
                + Math.max(0, length)
                + ByteUtils.sizeOfVarint(headerCount)
                + headers.encoded().length
                + (inHeader ? TrackingHeader.ENCODED_BYTES : 0);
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
        ByteUtils.writeVarint(keyLength, buffer);
        keyAt[laidOut] = buffer.position();
        ByteUtils.writeVarint(length, buffer.position(buffer.position() + Math.max(0, keyLength)));
        trackingIdAt[laidOut] = buffer.position();
        ByteUtils.writeVarint(
                headerCount,
                buffer.put(payloads.values().bytes(), payloads.values().start(value), Math.max(0, length)));
        if (headerCount > 0) {
            buffer.put(headers.encoded());
        }
        if (inHeader) {
            ByteUtils.writeVarint(HEADER_KEY.length, buffer);
            ByteUtils.writeVarint(TrackingId.BYTES, buffer.put(HEADER_KEY));
            trackingIdAt[laidOut] = onlyInHeader ? buffer.position() : trackingIdAt[laidOut];
            buffer.position(buffer.position() + TrackingId.BYTES);
        }
        endAt[laidOut] = buffer.position();
        values[laidOut] = value;
        source.next = payloads.after(value);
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

    MemoryRecords records() {
        return MemoryRecords.readableRecords(wire.position(0).slice());
    }
}
