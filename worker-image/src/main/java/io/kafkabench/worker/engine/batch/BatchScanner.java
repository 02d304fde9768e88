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

/** Reads stamps where they lie in a fetch. Records that follow one another, and fell due together, enter the accounts as one run. Not thread-safe. */
final class BatchScanner {
    private static final ByteBuffer HEADER_KEY = ByteBuffer.wrap(TrackingId.HEADER.getBytes(UTF_8));

    /** A slow consumer leaves the rest of a fetch after this long and fetches it again, so that its other requests do not time out. */
    private static final long SLOW_TURN_NANOS = 2_000_000_000;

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

    /** Call as each fetch arrives. */
    void received(long time) {
        receivedAt = time;
        now = time;
    }

    /** Returns the leader epoch of the last batch that it read from. */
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

    /** Takes the next {@code count} records of the batch. Returns {@code until}, or the earlier offset at which it had to stop. */
    private long take(int partition, DefaultRecordBatch batch, int count, long until) {
        long from = stats.position(partition);
        if (handler.slow() || handler.readOnly() || from > batch.baseOffset()) {
            return takeEach(partition, batch.baseOffset(), count, from, until);
        }
        takeRanges(partition, count);
        return until;
    }

    /** The fast way, for records that are all wanted and take no time. */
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
                int alike = at == valueAt ? alike(start, lengthBytes, valueAt, end - start, left - 1) : 0;
                range.extend(alike, length);
                left -= alike;
                end += alike * (end - start);
            }
            at = end;
        }
        range.end();
    }

    /**
     * How many records after this one are as long, and carry on its run with a stamp in the same place. Looking there
     * lets the CPU run ahead, where parsing would make each record wait for the one before.
     */
    private int alike(int start, int lengthBytes, int valueAt, int stride, int most) {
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

    /** Returns the offset that it got to. */
    private long takeEach(int partition, long base, int count, long from, long until) {
        int foreign = 0;
        long foreignBytes = 0;
        long reached = until;
        for (int left = count; left > 0; left--) {
            int end = varint() + at;
            skipToOffset();
            long offset = base + varint();
            if (offset >= until || (handler.slow() && (!handler.open() || now - receivedAt > SLOW_TURN_NANOS))) {
                reached = Math.min(offset, until);
                break;
            }
            int length = value();
            if (offset >= from && handler.readOnly() && !handler.slow()) {
                foreign++;
                foreignBytes += length;
            } else if (offset >= from && (handler.readOnly() || hasTrackingId(length))) {
                if (handler.readOnly()) {
                    stats.receivedForeign(partition, 1, length, now);
                } else {
                    stats.received(
                            partition, trackingId.producer(), trackingId.sequence(), 1, length, trackingId.due(), now);
                }
                now = handler.slow() ? handler.process(now) : now;
            }
            at = end;
        }
        if (foreign > 0) {
            stats.receivedForeign(partition, foreign, foreignBytes, now);
        }
        return reached;
    }

    /** Past the attributes and the timestamp. */
    private void skipToOffset() {
        int next = at + 1;
        while (bytes.get(next++) < 0) {
            // The high bit says that more follows.
        }
        at = next;
    }

    /** Moves to the value, and returns its length. */
    private int value() {
        int key = varint();
        at += Math.max(0, key);
        return Math.max(0, varint());
    }

    private boolean hasTrackingId(int length) {
        return trackingId.read(bytes, at, length) || hasTrackingHeader(length);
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

    /** Kafka's own reader moves the buffer's position, which costs more here than all the rest. */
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
