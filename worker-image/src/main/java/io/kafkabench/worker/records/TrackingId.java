package io.kafkabench.worker.records;

import io.kafkabench.protocol.plan.TrackingHeader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.apache.kafka.common.header.Header;

/**
 * Writes and reads the ID that every record carries. Its 20 big-endian bytes are the step's tag (4), the producer (2),
 * the record's sequence number for that producer and partition (6), and its due time (8). Where KafkaProducer chooses
 * the partition, the sequence number counts all of the producer's records. Text payloads hold them as 40
 * hex digits.
 *
 * <p>An instance holds the last ID that it read, and is not thread-safe.
 */
public final class TrackingId {
    public static final int BYTES = 20;
    public static final String HEADER = TrackingHeader.NAME;

    /** The due time of a backlog's records, which have no latency. */
    public static final long BACKLOG = Long.MIN_VALUE;

    static final int HEX_BYTES = 2 * BYTES;
    static final String JSON_OPENING = "{\"id\":\"";

    private static final int SEQUENCE_BITS = 48;

    private final int tag;
    private final int producers;
    private final long hexTag;
    private long identity;
    private long due;

    /** Says where a record holds its tracking ID, and in which form. */
    public enum Place {
        Binary,
        Text,
        Json,
        Header
    }

    public TrackingId(int tag, int producers) {
        this.tag = tag;
        this.producers = producers;
        this.hexTag = ByteBuffer.wrap(HexFormat.of().toHexDigits(tag).getBytes(StandardCharsets.US_ASCII))
                .getLong();
    }

    /** Writes a tracking ID into the record value or header value that starts at {@code at}. */
    public void write(ByteBuffer into, int at, Place place, int producer, long sequence, long dueTime) {
        long who = (long) producer << SEQUENCE_BITS | sequence;
        if (place == Place.Binary || place == Place.Header) {
            into.putInt(at, tag).putLong(at + 4, who).putLong(at + 12, dueTime);
        } else {
            int start = place == Place.Json ? at + JSON_OPENING.length() : at;
            into.putLong(start, hexTag);
            putHex(into, start + 8, who);
            putHex(into, start + 24, dueTime);
        }
    }

    /** Writes the binary IDs of consecutive records, at the positions from {@code first} on. */
    public void writeBinary(
            ByteBuffer into,
            int[] positions,
            int first,
            int count,
            int producer,
            long sequence,
            long dueTime,
            double spacing) {
        long who = (long) producer << SEQUENCE_BITS | sequence;
        for (int i = 0; i < count; i++) {
            int at = positions[first + i];
            into.putInt(at, tag)
                    .putLong(at + 4, who + i)
                    .putLong(at + 12, spacing == 0 ? dueTime : dueTime + (long) (i * spacing));
        }
    }

    /** Reads the tracking ID from a record value or header value. Returns false if it has none from this step. */
    public boolean read(ByteBuffer from, int at, int length) {
        if (length >= BYTES && from.getInt(at) == tag) {
            identity = from.getLong(at + 4);
            due = from.getLong(at + 12);
        } else if (!readHex(from, at, length)
                && !readHex(from, at + JSON_OPENING.length(), length - JSON_OPENING.length())) {
            return false;
        }
        return producer() < producers;
    }

    /** Works like {@link #read}, but finds the ID anywhere in a value that an application has wrapped. */
    public boolean find(ByteBuffer from, int at, int length) {
        for (int skipped = 1; skipped + BYTES <= length; skipped++) {
            if (read(from, at + skipped, length - skipped)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns true if the binary ID at {@code at} comes {@code distance} records after the last one read, and is due no
     * earlier than that one and before {@code dueBefore}.
     */
    public boolean isFollowedAt(ByteBuffer from, int at, int distance, long dueBefore) {
        long next = from.getLong(at + 12);
        return from.getInt(at) == tag && from.getLong(at + 4) == identity + distance && next >= due && next < dueBefore;
    }

    public int producer() {
        return (int) (identity >>> SEQUENCE_BITS);
    }

    public long sequence() {
        return identity & ((1L << SEQUENCE_BITS) - 1);
    }

    public long due() {
        return due;
    }

    private boolean readHex(ByteBuffer from, int at, int length) {
        if (length < HEX_BYTES || from.getLong(at) != hexTag) {
            return false;
        }
        identity = getHex(from, at + 8);
        due = getHex(from, at + 24);
        return true;
    }

    private static void putHex(ByteBuffer into, int at, long value) {
        into.putLong(at, hexDigits(value >>> 32)).putLong(at + 8, hexDigits(value & 0xffffffffL));
    }

    /** Returns the eight hex digits of a 32-bit number, one in each byte. */
    private static long hexDigits(long value) {
        long nibbles = (value << 16 | value) & 0x0000ffff0000ffffL;
        nibbles = (nibbles << 8 | nibbles) & 0x00ff00ff00ff00ffL;
        nibbles = (nibbles << 4 | nibbles) & 0x0f0f0f0f0f0f0f0fL;
        long letters = ((nibbles + 0x0606060606060606L) >>> 4) & 0x0101010101010101L;
        return nibbles + 0x3030303030303030L + letters * ('a' - '9' - 1);
    }

    private static long getHex(ByteBuffer from, int at) {
        long value = 0;
        for (int i = 0; i < 16; i++) {
            int digit = from.get(at + i);
            value = (value << 4) | ((digit & 15) + (digit >> 6) * 9);
        }
        return value;
    }

    /** Returns a record header for a tracking ID. It does not copy the array, so the array can be rewritten. */
    public static Header header(byte[] value) {
        return new HeaderSet.PlainHeader(HEADER, value);
    }
}
