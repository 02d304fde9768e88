package io.kafkabench.worker.records;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/** Writes plausible values of Avro's simple types. A logical type decides the form, and a field's name can suggest an ID or a time. */
final class AvroScalars {
    private static final Pattern ID = Pattern.compile("(?i:(.*_)?(id|uuid|key))|.*[a-z](Id|ID|Key|Uuid)");
    private static final Pattern TIME =
            Pattern.compile("(?i:(.*_)?(ts|ts_ms|time|timestamp)|.+_at)|.*[a-z](At|Time|Timestamp)");
    private static final long DAY_MILLIS = 86_400_000;
    private static final int MAX_DIGITS = 9;
    private static final int UUID_BYTES = 16;
    private static final int DURATION_BYTES = 12;

    private final SplittableRandom random;
    private final TextGenerator text;
    private final BinaryEncoder out;
    private final Map<String, String> hints = new HashMap<>();

    AvroScalars(SplittableRandom random, BinaryEncoder out) {
        this.random = random;
        this.text = new TextGenerator(random);
        this.out = out;
    }

    /** Returns a key that differs from those for other indexes. */
    String mapKey(int index) {
        return text.word() + index;
    }

    void write(Schema schema, String field) throws IOException {
        String kind = schema.getLogicalType() != null
                ? schema.getLogicalType().getName()
                : hints.computeIfAbsent(
                        field,
                        name -> ID.matcher(name).matches()
                                ? "id"
                                : TIME.matcher(name).matches() ? "time" : "");
        switch (schema.getType()) {
            case BOOLEAN -> out.writeBoolean(random.nextInt(4) == 0);
            case INT -> out.writeInt((int) number(kind.equals("time") ? "" : kind));
            case LONG -> out.writeLong(number(kind));
            case FLOAT -> out.writeFloat(text.skewed(100_000) / 100f);
            case DOUBLE -> out.writeDouble(text.skewed(10_000_000) / 100.0);
            case ENUM -> out.writeEnum(text.skewed(schema.getEnumSymbols().size()));
            case STRING -> out.writeString(string(kind));
            case BYTES -> out.writeBytes(bytes(schema, kind));
            case FIXED -> out.writeFixed(fixed(schema, kind));
            default -> out.writeNull();
        }
    }

    private long number(String kind) {
        return switch (kind) {
            case "date" -> text.nextMillis() / DAY_MILLIS - text.skewed(3650);
            case "time-millis" -> random.nextLong(DAY_MILLIS);
            case "time-micros" -> random.nextLong(DAY_MILLIS * 1000);
            case "time", "timestamp-millis", "local-timestamp-millis" -> text.nextMillis();
            case "timestamp-micros", "local-timestamp-micros" -> text.nextMillis() * 1000 + random.nextInt(1000);
            case "timestamp-nanos", "local-timestamp-nanos" ->
                text.nextMillis() * 1_000_000 + random.nextInt(1_000_000);
            case "id" -> random.nextInt(100_000_000);
            default -> text.skewed(100_000);
        };
    }

    private String string(String kind) {
        return switch (kind) {
            case "uuid", "id" -> uuid().toString();
            case "time" -> Instant.ofEpochMilli(text.nextMillis()).toString();
            default -> random.nextBoolean() ? text.word() : text.phrase();
        };
    }

    /** Returns a UUID of version 4. */
    private UUID uuid() {
        return new UUID((random.nextLong() & ~0xf000L) | 0x4000L, (random.nextLong() >>> 2) | Long.MIN_VALUE);
    }

    private byte[] bytes(Schema schema, String kind) throws IOException {
        if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
            return unscaled(decimal.getPrecision());
        } else if (kind.equals("big-decimal")) {
            ByteArrayOutputStream nested = new ByteArrayOutputStream();
            BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(nested, null);
            encoder.writeBytes(unscaled(MAX_DIGITS));
            encoder.writeInt(2);
            return nested.toByteArray();
        }
        byte[] bytes = new byte[4 + random.nextInt(29)];
        random.nextBytes(bytes);
        return bytes;
    }

    private byte[] fixed(Schema schema, String kind) {
        ByteBuffer value = ByteBuffer.allocate(schema.getFixedSize());
        if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
            byte[] digits = unscaled(decimal.getPrecision());
            value.put(value.capacity() - digits.length, digits);
        } else if (kind.equals("uuid") && value.capacity() == UUID_BYTES) {
            UUID uuid = uuid();
            value.putLong(uuid.getMostSignificantBits()).putLong(uuid.getLeastSignificantBits());
        } else if (kind.equals("duration") && value.capacity() == DURATION_BYTES) {
            value.order(java.nio.ByteOrder.LITTLE_ENDIAN)
                    .putInt(text.skewed(12))
                    .putInt(text.skewed(28))
                    .putInt(random.nextInt((int) DAY_MILLIS));
        } else {
            random.nextBytes(value.array());
        }
        return value.array();
    }

    private byte[] unscaled(int precision) {
        return BigInteger.valueOf(text.skewed((int) Math.pow(10, Math.min(precision, MAX_DIGITS))))
                .toByteArray();
    }
}
