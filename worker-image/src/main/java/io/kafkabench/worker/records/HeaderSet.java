package io.kafkabench.worker.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.HeaderSpec;
import io.kafkabench.protocol.plan.RecordPlan;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Holds the headers of one record, ready for either engine. Immutable. */
public final class HeaderSet {
    static final HeaderSet NONE = new HeaderSet(List.of());

    /** More would only use memory, since no batch holds this many records. */
    private static final int MAX_GENERATED = 65_536;

    private static final int HEAP_PER_OBJECT = 128;

    private final List<Header> headers;
    private final int bytes;
    private final byte[] encoded;

    /** It does not copy the value. Unlike Kafka's own class, it never shows its content in a log. */
    static final class PlainHeader implements Header {
        private final String key;
        private final byte @Nullable [] value;

        PlainHeader(String key, byte @Nullable [] value) {
            this.key = key;
            this.value = value;
        }

        @Override
        public String key() {
            return key;
        }

        @Override
        public byte @Nullable [] value() {
            return value;
        }
    }

    HeaderSet(List<Header> headers) {
        this.headers = List.copyOf(headers);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int counted = 0;
        for (Header header : headers) {
            counted += encode(header.key().getBytes(UTF_8), out) + encode(header.value(), out);
        }
        this.bytes = counted;
        this.encoded = out.toByteArray();
    }

    /** Writes the length as a zigzag varint, and then the bytes. Returns how many of those there are. */
    private static int encode(byte @Nullable [] string, ByteArrayOutputStream out) {
        int rest = string == null ? 1 : string.length << 1;
        for (; rest > 0x7f; rest >>>= 7) {
            out.write((rest & 0x7f) | 0x80);
        }
        out.write(rest);
        out.writeBytes(requireNonNullElse(string, new byte[0]));
        return string == null ? 0 : string.length;
    }

    /** Returns the sets that {@code values} values take in turn. There is only one if no header is generated. */
    static HeaderSet[] generate(RecordPlan plan, int values) {
        List<HeaderSpec> specs = plan.headers();
        if (specs == null) {
            return new HeaderSet[] {NONE};
        }
        SplittableRandom random = new SplittableRandom(~plan.seed()).split();
        long count = specs.stream().allMatch(spec -> spec.size() == null)
                ? 1
                : Math.min(
                        Math.min(values, MAX_GENERATED),
                        RecordPlan.HEADER_POOL_BYTES / next(specs, random).heapBytes());
        return Stream.generate(() -> next(specs, random))
                .limit(Math.max(1, count))
                .toArray(HeaderSet[]::new);
    }

    private static HeaderSet next(List<HeaderSpec> specs, SplittableRandom random) {
        List<Header> headers = new ArrayList<>();
        for (HeaderSpec spec : specs) {
            byte[] digits = new byte[requireNonNullElse(spec.size(), 0)];
            TextGenerator.hex(random, digits, 0, digits.length);
            headers.add(new PlainHeader(
                    spec.name(), spec.value() == null ? digits : spec.value().getBytes(UTF_8)));
        }
        return new HeaderSet(headers);
    }

    public List<Header> list() {
        return headers;
    }

    /** Returns the length of the names and the values. */
    int bytes() {
        return bytes;
    }

    /** Returns the headers as a record batch holds them, without their count. Callers must not change the array. */
    public byte[] encoded() {
        return encoded;
    }

    /** Returns about how much memory this object takes. */
    long heapBytes() {
        return headers.isEmpty() ? 0 : 2L * encoded.length + (long) HEAP_PER_OBJECT * (1 + headers.size());
    }
}
