package io.kafkabench.worker.engine.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.worker.load.RecordHandler;
import io.kafkabench.worker.records.TrackingId;
import java.nio.ByteBuffer;

/** Walks the records of a batch in place. Kafka's own reader copies each one, and moves the buffer's position, which costs more than the rest of a scan. Not thread-safe. */
final class RecordCursor {
    private static final ByteBuffer HEADER_KEY = ByteBuffer.wrap(TrackingId.HEADER.getBytes(UTF_8));

    ByteBuffer bytes = ByteBuffer.allocate(0);
    int at;

    /** The bytes that the record counts for whose value was last reached. */
    int counted;

    private final RecordHandler handler;
    private final TrackingId trackingId;

    RecordCursor(RecordHandler handler) {
        this.handler = handler;
        this.trackingId = handler.trackingId();
    }

    /** Skips a record's attributes and timestamp. */
    void skipToOffset() {
        int next = at + 1;
        while (bytes.get(next++) < 0) {
            // A set high bit means that the varint has another byte.
        }
        at = next;
    }

    /** Skips the key, and returns the length of the value. */
    int value() {
        int key = Math.max(0, varint());
        at += key;
        int length = Math.max(0, varint());
        counted = length + (handler.countsKeys() ? key : 0) + (handler.countsHeaders() ? headerBytes(length) : 0);
        return length;
    }

    /** Returns the length of the names and values of the headers after this value, without the tracking ID's. */
    private int headerBytes(int valueLength) {
        int valueAt = at;
        int total = 0;
        at += valueLength;
        for (int headers = varint(); headers > 0; headers--) {
            int key = varint();
            boolean ours = isTrackingHeader(key);
            at += key;
            int size = Math.max(0, varint());
            total += ours ? 0 : key + size;
            at += size;
        }
        at = valueAt;
        return total;
    }

    private boolean isTrackingHeader(int keyLength) {
        return keyLength == HEADER_KEY.capacity() && bytes.slice(at, keyLength).equals(HEADER_KEY);
    }

    /** Reads the tracking ID of the record whose value of this length starts here. */
    boolean readTrackingId(int length) {
        int valueAt = at;
        return trackingId.read(bytes, at, length)
                || readTrackingHeader(length)
                || (handler.isPipeline() && trackingId.find(bytes, valueAt, length));
    }

    private boolean readTrackingHeader(int length) {
        at += length;
        for (int headers = varint(); headers > 0; headers--) {
            int key = varint();
            boolean ours = isTrackingHeader(key);
            at += key;
            int size = Math.max(0, varint());
            if (ours && trackingId.read(bytes, at, size)) {
                return true;
            }
            at += size;
        }
        return false;
    }

    int varint() {
        int next = bytes.get(at++);
        int value = next & 0x7f;
        for (int shift = 7; next < 0; shift += 7) {
            next = bytes.get(at++);
            value |= (next & 0x7f) << shift;
        }
        return (value >>> 1) ^ -(value & 1);
    }
}
