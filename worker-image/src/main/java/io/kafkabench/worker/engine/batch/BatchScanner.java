package io.kafkabench.worker.engine.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.load.RecordHandler;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.runtime.WorkerException;
import io.kafkabench.worker.stats.ConsumerStats;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.OptionalInt;
import org.apache.kafka.common.errors.CorruptRecordException;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.MutableRecordBatch;
import org.apache.kafka.common.record.internal.RecordBatch;

/**
 * Reads tracking IDs in place from a fetch response. Consecutive records with nearly the same due time are counted as
 * one {@link RecordRange}. Not thread-safe.
 */
final class BatchScanner {
    private static final ByteBuffer HEADER_KEY = ByteBuffer.wrap(TrackingId.HEADER.getBytes(UTF_8));

    /** After this long a slow consumer leaves the rest of a fetch for later, so other requests do not time out. */
    private static final long MAX_SCAN_NANOS = 2_000_000_000;

    private final RecordHandler handler;
    private final ConsumerStats stats;
    private final TrackingId trackingId;
    private final RecordRange range;

    private final boolean checkCrcs;
    private final BatchDecompressor decompressor = new BatchDecompressor();
    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private int at;
    private long receivedAt;
    private long now;

    BatchScanner(RecordHandler handler, boolean checkCrcs) {
        this.handler = handler;
        this.stats = handler.stats();
        this.trackingId = handler.trackingId();
        this.range = new RecordRange(stats);

        this.checkCrcs = checkCrcs;
    }

    /** Sets the time at which the records arrived. Call it for each fetch response. */
    void received(long time) {
        receivedAt = time;
        now = time;
    }

    /** Counts one partition's fetched records, and returns the leader epoch of the last batch that it read from. */
    OptionalInt scan(int partition, MemoryRecords records) {
        int epoch = RecordBatch.NO_PARTITION_LEADER_EPOCH;
        ByteBuffer fetched = records.buffer();
        int start = fetched.position();
        for (MutableRecordBatch each : records.batches()) {
            if (!(each instanceof DefaultRecordBatch batch)) {
                throw new WorkerException(
                        Reason.InvalidClientConfig,
                        "The topic holds records in a format from before Kafka 0.11, which needs engine: Client");
            }
            if (checkCrcs) {
                batch.ensureValid();
            }
            long until = Math.min(batch.nextOffset(), handler.limit(partition));
            long reached = until;
            if (batch.isCompressed()) {
                reached = takeCompressed(partition, batch, until);
            } else if (!batch.isControlBatch()) {
                bytes = fetched;
                at = start + DefaultRecordBatch.RECORD_BATCH_OVERHEAD;
                reached = take(partition, batch, requireNonNull(batch.countOrNull()), until);
            }
            start += batch.sizeInBytes();
            epoch = reached > stats.position(partition) ? batch.partitionLeaderEpoch() : epoch;
            stats.seek(partition, Math.max(stats.position(partition), reached));
            if (reached < batch.nextOffset()) {
                break;
            }
        }
        return epoch < 0 ? OptionalInt.empty() : OptionalInt.of(epoch);
    }

    private long takeCompressed(int partition, DefaultRecordBatch batch, long until) {
        try (decompressor) {
            decompressor.open(batch);
            long reached = until;
            for (int count = decompressor.next(); count > 0 && reached == until; count = decompressor.next()) {
                bytes = decompressor.part();
                at = 0;
                reached = take(partition, batch, count, until);
            }
            return reached;
        } catch (IOException e) {
            throw new CorruptRecordException("A batch cannot be decompressed", e);
        }
    }

    /** Counts the next {@code count} records. Returns {@code until}, or the earlier offset at which it stopped. */
    private long take(int partition, DefaultRecordBatch batch, int count, long until) {
        long from = stats.position(partition);
        if (handler.hasProcessingTime() || handler.readOnly() || from > batch.baseOffset()) {
            return takeEach(partition, batch.baseOffset(), count, from, until);
        }
        takeRanges(partition, count);
        return until;
    }

    /** Counts records in ranges. This is the fast path, for when none is skipped and there is no processing time. */
    private void takeRanges(int partition, int count) {
        for (int left = count; left > 0; left--) {
            int start = at;
            int end = varint() + at;
            int lengthBytes = at - start;
            skipToOffset();
            varint();
            int length = value();
            int valueAt = at;
            if (hasTrackingId(length)) {
                range.add(partition, trackingId, length, now);
                int matching = at == valueAt ? countMatching(start, lengthBytes, valueAt, end - start, left - 1) : 0;
                range.extend(matching, length);
                left -= matching;
                end += matching * (end - start);
            }
            at = end;
        }
        range.end();
    }

    /**
     * Returns how many of the following records have the same length and continue this record's range. Reading their
     * tracking IDs at a fixed stride lets the CPU read ahead, whereas parsing makes each record wait for the one
     * before.
     */
    private int countMatching(int start, int lengthBytes, int valueAt, int stride, int most) {
        ByteBuffer from = bytes;
        int rest = Integer.SIZE - Byte.SIZE * Math.min(Integer.BYTES, lengthBytes);
        int recordLength = from.getInt(start) >>> rest;
        long dueBefore = range.dueBefore();
        int count = 0;
        for (int ahead = stride;
                count < most
                        && from.getInt(start + ahead) >>> rest == recordLength
                        && trackingId.isFollowedAt(from, valueAt + ahead, count + 1, dueBefore);
                ahead += stride) {
            count++;
        }
        return count;
    }

    /** Counts records one at a time, and returns the offset that it reached. */
    private long takeEach(int partition, long base, int count, long from, long until) {
        int foreign = 0;
        long foreignBytes = 0;
        long reached = until;
        for (int left = count; left > 0; left--) {
            int end = varint() + at;
            skipToOffset();
            long offset = base + varint();
            if (offset >= until
                    || (handler.hasProcessingTime() && (!handler.isAccepting() || now - receivedAt > MAX_SCAN_NANOS))) {
                reached = Math.min(offset, until);
                break;
            }
            int length = value();
            if (offset >= from && handler.readOnly() && !handler.hasProcessingTime()) {
                foreign++;
                foreignBytes += length;
            } else if (offset >= from && (handler.readOnly() || hasTrackingId(length))) {
                if (handler.readOnly()) {
                    stats.receivedUntracked(partition, 1, length, now);
                } else {
                    stats.received(
                            partition, trackingId.producer(), trackingId.sequence(), 1, length, trackingId.due(), now);
                }
                now = handler.hasProcessingTime() ? handler.process(now) : now;
            }
            at = end;
        }
        if (foreign > 0) {
            stats.receivedUntracked(partition, foreign, foreignBytes, now);
        }
        return reached;
    }

    /** Skips a record's attributes and timestamp. */
    private void skipToOffset() {
        int next = at + 1;
        while (bytes.get(next++) < 0) {
            // A set high bit means that the varint has another byte.
        }
        at = next;
    }

    /** Skips the key, and returns the length of the value. */
    private int value() {
        int key = varint();
        at += Math.max(0, key);
        return Math.max(0, varint());
    }

    private boolean hasTrackingId(int length) {
        int valueAt = at;
        return trackingId.read(bytes, at, length)
                || hasTrackingHeader(length)
                || (handler.isPipeline() && trackingId.find(bytes, valueAt, length));
    }

    private boolean hasTrackingHeader(int length) {
        at += length;
        for (int headers = varint(); headers > 0; headers--) {
            int key = varint();
            boolean ours = key == HEADER_KEY.capacity() && bytes.slice(at, key).equals(HEADER_KEY);
            at += key;
            int size = Math.max(0, varint());
            if (ours && trackingId.read(bytes, at, size)) {
                return true;
            }
            at += size;
        }
        return false;
    }

    /** Reads a varint. Kafka's own method moves the buffer's position, which costs more than the rest of the scan. */
    private int varint() {
        int next = bytes.get(at++);
        int value = next & 0x7f;
        for (int shift = 7; next < 0; shift += 7) {
            next = bytes.get(at++);
            value |= (next & 0x7f) << shift;
        }
        return (value >>> 1) ^ -(value & 1);
    }
}
