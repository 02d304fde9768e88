package io.kafkabench.worker.engine.batch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.utils.internals.BufferSupplier;
import org.apache.kafka.common.utils.internals.ByteUtils;

/**
 * Decompresses a batch in parts that end on a record boundary, because a batch that compresses well can be far larger
 * than the heap. Not thread-safe.
 */
final class BatchDecompressor implements AutoCloseable {
    private static final int PART_BYTES = 1 << 20;
    private static final int MAX_VARINT_BYTES = 5;

    private final BufferSupplier codecBuffers = BufferSupplier.create();
    private InputStream in = InputStream.nullInputStream();
    private byte[] bytes = new byte[0];
    private int length;
    private int handedOut;
    private int recordsLeft;

    void open(DefaultRecordBatch batch) {
        bytes = bytes.length == 0 ? new byte[PART_BYTES] : bytes;
        in = batch.recordInputStream(codecBuffers);
        recordsLeft = requireNonNull(batch.countOrNull());
        length = 0;
        handedOut = 0;
    }

    /** Moves to the next part, and returns its number of records, or 0 at the end of the batch. */
    int next() throws IOException {
        length -= handedOut;
        System.arraycopy(bytes, handedOut, bytes, 0, length);
        handedOut = 0;
        int records = 0;
        while (records == 0 && recordsLeft > 0) {
            if (length == bytes.length) {
                bytes = Arrays.copyOf(bytes, 2 * length);
            }
            length += in.readNBytes(bytes, length, bytes.length - length);
            records = length < bytes.length ? recordsLeft : countWholeRecords();
        }
        recordsLeft -= records;
        return records;
    }

    ByteBuffer part() {
        return ByteBuffer.wrap(bytes, 0, length);
    }

    private int countWholeRecords() {
        ByteBuffer part = part();
        int records = 0;
        while (part.remaining() >= MAX_VARINT_BYTES) {
            int size = ByteUtils.readVarint(part);
            if (size > part.remaining()) {
                break;
            }
            handedOut = part.position(part.position() + size).position();
            records++;
        }
        return records;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
