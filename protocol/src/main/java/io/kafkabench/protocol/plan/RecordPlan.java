package io.kafkabench.protocol.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.AvroSpec;
import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.api.spec.HeaderSpec;
import io.kafkabench.api.spec.KafkaSpec;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.api.status.NameRanges;
import io.kafkabench.api.units.ByteSizes;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes the keys, values and headers of a step's records.
 *
 * @param size the bytes in each value, or their mean in a mix. Unless {@link #sizesKnown}, it is only an estimate that
 *     is used to size buffers
 * @param keySize set if the spec gives it, in which case keys count toward a record's bytes
 */
@RecordBuilder
public record RecordPlan(
        int size,
        PayloadKind payload,
        int randomPercent,
        @Nullable FileSpec file,
        KeyDistribution keys,
        int keyCount,
        long seed,
        @Nullable List<Size> sizes,
        @Nullable List<HeaderSpec> headers,
        @Nullable Integer keySize,
        @Nullable Avro avro,
        @Nullable Sample sample) {
    /** The pool of generated values is far larger than any batch, so compression never sees the same value twice. */
    public static final long POOL_BYTES = 32 * ByteSizes.MIB;

    /** Generated headers have a pool of their own, which takes this much memory at most. */
    public static final long HEADER_POOL_BYTES = 16 * ByteSizes.MIB;

    private static final int DEFAULT_KEY_BYTES = 8;

    public record Size(int bytes, int weight) {
        public static double mean(List<Size> mix) {
            return mix.stream()
                            .mapToDouble(each -> (double) each.bytes() * each.weight())
                            .sum()
                    / mix.stream().mapToInt(Size::weight).sum();
        }
    }

    /**
     * Describes Avro values.
     *
     * @param subjects where the run registers the schema if there is a registry, in the form of {@link NameRanges}
     */
    public record Avro(AvroSpec spec, int maxDepth, List<String> subjects) {
        /** Returns the subject under which Kafka's serializers look for the schema of a topic's values. */
        public static String subjectOf(String topic) {
            return topic + "-value";
        }
    }

    public record Sample(
            String topic,
            int records,
            long maxBytes,
            @Nullable KafkaSpec kafka) {}

    /** Returns the most bytes that a worker keeps of the values. */
    public long poolBytes() {
        return sample != null
                ? sample.maxBytes()
                : Math.max(POOL_BYTES, 2 * mix().stream().mapToLong(Size::bytes).sum());
    }

    /** Returns false if only a worker can know the values' sizes: those from a file, a schema or a sample. */
    public boolean sizesKnown() {
        return file == null && avro == null && sample == null;
    }

    /** Returns the values' sizes, which is one entry unless they are a mix. */
    public List<Size> mix() {
        return sizes == null ? List.of(new Size(size, 1)) : sizes;
    }

    public int largestValue() {
        return mix().stream().mapToInt(Size::bytes).max().orElseThrow();
    }

    /** Returns the length of a generated key, or 0 if there are none. */
    public int keyBytes() {
        return keys == KeyDistribution.None ? 0 : requireNonNullElse(keySize, DEFAULT_KEY_BYTES);
    }

    /** Returns the length of the names and values of a record's {@link #headers}. */
    public int headerBytes() {
        return Stream.ofNullable(headers)
                .flatMap(List::stream)
                .mapToInt(header -> header.name().getBytes(UTF_8).length
                        + requireNonNullElse(header.size(), 0)
                        + requireNonNullElse(header.value(), "").getBytes(UTF_8).length)
                .sum();
    }

    /** Returns true if a record's key counts toward its bytes, in rates, limits and results. */
    public boolean countsKeys() {
        return keySize != null || sample != null;
    }

    /** Returns true if a record's headers count toward its bytes. The one with the tracking ID never does. */
    public boolean countsHeaders() {
        return headers != null || sample != null;
    }

    /** Returns the bytes that the mean record counts for. */
    public double meanBytes() {
        return Size.mean(mix()) + requireNonNullElse(keySize, 0) + headerBytes();
    }

    /** Returns true if the records have keys, or may have, as those of a sample. */
    public boolean mayHaveKeys() {
        return keys != KeyDistribution.None || sample != null;
    }
}
