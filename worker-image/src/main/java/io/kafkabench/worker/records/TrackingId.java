package io.kafkabench.worker.records;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.apache.kafka.common.header.Header;

/**
 * What every record carries: the step's tag, its producer, its number among that producer's records in its
 * partition, and its due time. That is 20 bytes, big-endian: 4, 2, 6 and 8. Text payloads hold them as 40 hex digits.
 *
 * <p>An instance holds the last stamp that it read, and is not thread-safe.
 */
public final class TrackingId {
    public static final int BYTES = 20;
    public static final String HEADER = "kafkabench";

    /** The due time of a backlog's records, which have no latency. */
    public static final long BACKLOG = Long.MIN_VALUE;

    static final int HEX_BYTES = 2 * BYTES;
    static final String JSON_OPENING = "{\"id\":\"";

    private static final int SEQUENCE_BITS = 48;
    private static final byte[] DIGITS = "0123456789abcdef".getBytes(StandardCharsets.US_ASCII);

    private final int tag;
    private final int producers;
    private final long hexTag;
    private long identity;
    private long due;

    /** Where in a record its stamp goes. */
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

    /** Stamps the value, or the header's value, that starts at {@code at}. */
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

    /** Reads the stamp from a value or a header's value. False if it has none of this step's. */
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

    /** True if a binary stamp lies there that is {@code distance} records after the last one read, and due from then until {@code dueBefore}. */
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
        for (int i = 0; i < 16; i++) {
            into.put(at + i, DIGITS[(int) (value >>> (60 - 4 * i)) & 15]);
        }
    }

    private static long getHex(ByteBuffer from, int at) {
        long value = 0;
        for (int i = 0; i < 16; i++) {
            int digit = from.get(at + i);
            value = (value << 4) | ((digit & 15) + (digit >> 6) * 9);
        }
        return value;
    }

    /** Returns the record header that carries a tracking ID. It shows whatever the array holds when the record is sent. */
    public static Header header(byte[] value) {
        return new Header() {
            @Override
            public String key() {
                return HEADER;
            }

            @Override
            public byte[] value() {
                return value;
            }
        };
    }
}
