package io.kafkabench.worker.engine.batch;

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

    /** After this long a slow consumer leaves the rest of a fetch for later, so other requests do not time out. */
    private static final long MAX_SCAN_NANOS = 2_000_000_000;

    private final RecordHandler handler;
    private final ConsumerStats stats;
    private final TrackingId trackingId;
    private final RecordRange range;

    private final boolean checkCrcs;
    private final BatchDecompressor decompressor = new BatchDecompressor();
    private final RecordCursor cursor;

    private long receivedAt;
    private long now;

    BatchScanner(RecordHandler handler, boolean checkCrcs) {
        this.handler = handler;
        this.stats = handler.stats();
        this.trackingId = handler.trackingId();
        this.range = new RecordRange(stats);

        this.checkCrcs = checkCrcs;
        this.cursor = new RecordCursor(handler);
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
            if (batch.isTransactional() && handler.isPipeline()) {
                throw new WorkerException(
                        Reason.InvalidSpec,
                        "The pipeline writes in transactions, and engine: Batch would read its records before they are committed. Use engine: Client");
            }
            if (checkCrcs) {
                batch.ensureValid();
            }
            long until = Math.min(batch.nextOffset(), handler.limit(partition));
            long reached = until;
            if (batch.isCompressed()) {
                reached = takeCompressed(partition, batch, until);
            } else if (!batch.isControlBatch()) {
                cursor.bytes = fetched;
                cursor.at = start + DefaultRecordBatch.RECORD_BATCH_OVERHEAD;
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
                cursor.bytes = decompressor.part();
                cursor.at = 0;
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
        if (handler.hasProcessingTime() || from > batch.baseOffset() || until < batch.nextOffset()) {
            return takeEach(partition, batch.baseOffset(), count, from, until);
        } else if (handler.readOnly()) {
            takeUntracked(partition, count);
        } else {
            takeRanges(partition, count);
        }
        return until;
    }

    /** Counts the records of a read-only test, when none is skipped and there is no processing time. */
    private void takeUntracked(int partition, int count) {
        long total = 0;
        for (int left = count; left > 0; left--) {
            int start = cursor.at;
            int end = cursor.varint() + cursor.at;
            int lengthBytes = cursor.at - start;
            cursor.skipToOffset();
            cursor.varint();
            int keyLengthAt = cursor.at;
            int key = Math.max(0, cursor.varint());
            int keyAt = cursor.at;
            cursor.at += key;
            int length = Math.max(0, cursor.varint());
            int alike = countAlike(
                    start,
                    headMask(lengthBytes, keyLengthAt - start, keyAt - start),
                    keyAt + key,
                    end - start,
                    left - 1);
            total += (1L + alike) * length;
            left -= alike;
            cursor.at = end + alike * (end - start);
        }
        stats.receivedUntracked(partition, count, total, now);
    }

    /**
     * Returns the bits of a record's first eight bytes that decide where its value's length is: the record's length, the
     * ends of its deltas, and its key's length. Returns 0 if those take more than eight bytes.
     */
    private static long headMask(int lengthBytes, int keyLengthAt, int keyAt) {
        long mask = 0;
        for (int i = 0; i < Long.BYTES; i++) {
            mask = mask << Byte.SIZE | (i >= keyAt ? 0 : i < lengthBytes || i >= keyLengthAt ? 0xff : 0x80);
        }
        return keyAt > Long.BYTES ? 0 : mask;
    }

    /** Returns how many of the following records have the same head and value length. Like {@link #countMatching}, it reads at a fixed stride. */
    private int countAlike(int start, long mask, int valueLengthAt, int stride, int most) {
        ByteBuffer from = cursor.bytes;
        int readable = Math.min(most, (from.limit() - Long.BYTES - valueLengthAt) / stride);
        if (mask == 0 || readable <= 0) {
            return 0;
        }
        int rest = Long.SIZE - Byte.SIZE * (cursor.at - valueLengthAt);
        long head = from.getLong(start) & mask;
        long valueLength = from.getLong(valueLengthAt) >>> rest;
        int count = 0;
        for (int ahead = stride;
                count < readable
                        && (from.getLong(start + ahead) & mask) == head
                        && from.getLong(valueLengthAt + ahead) >>> rest == valueLength;
                ahead += stride) {
            count++;
        }
        return count;
    }

    /** Counts records in ranges. This is the fast path, for when none is skipped and there is no processing time. */
    private void takeRanges(int partition, int count) {
        for (int left = count; left > 0; left--) {
            int start = cursor.at;
            int end = cursor.varint() + cursor.at;
            int lengthBytes = cursor.at - start;
            cursor.skipToOffset();
            cursor.varint();
            int length = cursor.value();
            int valueAt = cursor.at;
            if (cursor.readTrackingId(length)) {
                range.add(partition, trackingId, cursor.counted, now);
                int matching =
                        cursor.at == valueAt ? countMatching(start, lengthBytes, valueAt, end - start, left - 1) : 0;
                range.extend(matching, cursor.counted);
                left -= matching;
                end += matching * (end - start);
            }
            cursor.at = end;
        }
        range.end();
    }

    /**
     * Returns how many of the following records have the same length and continue this record's range. Reading their
     * tracking IDs at a fixed stride lets the CPU read ahead, whereas parsing makes each record wait for the one
     * before.
     */
    private int countMatching(int start, int lengthBytes, int valueAt, int stride, int most) {
        ByteBuffer from = cursor.bytes;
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

        long reached = until;
        for (int left = count; left > 0; left--) {
            int end = cursor.varint() + cursor.at;
            cursor.skipToOffset();
            long offset = base + cursor.varint();
            if (offset >= until
                    || (handler.hasProcessingTime() && (!handler.isAccepting() || now - receivedAt > MAX_SCAN_NANOS))) {
                reached = Math.min(offset, until);
                break;
            }
            int length = cursor.value();
            if (offset >= from && (handler.readOnly() || cursor.readTrackingId(length))) {
                if (handler.readOnly()) {
                    stats.receivedUntracked(partition, 1, length, now);
                } else {
                    stats.received(
                            partition,
                            trackingId.producer(),
                            trackingId.sequence(),
                            1,
                            cursor.counted,
                            trackingId.due(),
                            now);
                }
                now = handler.hasProcessingTime() ? handler.process(now) : now;
            }
            cursor.at = end;
        }

        return reached;
    }
}
