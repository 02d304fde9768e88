package io.kafkabench.api.exchange;

import io.kafkabench.api.results.Latency;
import io.kafkabench.api.units.Decimals;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.DoubleUnaryOperator;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Creates latency histograms, which count microseconds and grow as needed, and encodes them as compressed base64. */
public final class Histograms {
    public static final int FINE_DIGITS = 3;
    public static final int COARSE_DIGITS = 2;

    private Histograms() {}

    public static Histogram fine() {
        return new Histogram(FINE_DIGITS);
    }

    public static Histogram coarse() {
        return new Histogram(COARSE_DIGITS);
    }

    /** Returns the empty string for a histogram with no samples. */
    public static String encode(Histogram histogram) {
        if (histogram.getTotalCount() == 0) {
            return "";
        }
        ByteBuffer buffer = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity() + 64);
        int length = histogram.encodeIntoCompressedByteBuffer(buffer);
        return Base64.getEncoder().encodeToString(Arrays.copyOf(buffer.array(), length));
    }

    public static String encodeCoarse(Histogram histogram) {
        Histogram coarse = coarse();
        coarse.add(histogram);
        return encode(coarse);
    }

    /** Adds an encoded histogram to {@code sum}, and returns {@code sum}. */
    public static Histogram add(Histogram sum, String encoded) {
        if (!encoded.isEmpty()) {
            try {
                sum.add(Histogram.decodeFromCompressedByteBuffer(
                        ByteBuffer.wrap(Base64.getDecoder().decode(encoded)), 0));
            } catch (DataFormatException | RuntimeException e) {
                throw new BadDocumentException("a histogram in it is corrupt");
            }
        }
        return sum;
    }

    /** Returns null for a histogram with no samples. */
    public static @Nullable Latency summarize(Histogram micros) {
        if (micros.getTotalCount() == 0) {
            return null;
        }
        DoubleUnaryOperator at = percentile -> micros.getValueAtPercentile(percentile) / 1000.0;
        return new Latency(
                micros.getMinValue() / 1000.0,
                Decimals.round(micros.getMean() / 1000, 3),
                Decimals.round(micros.getStdDeviation() / 1000, 3),
                at.applyAsDouble(50),
                at.applyAsDouble(75),
                at.applyAsDouble(90),
                at.applyAsDouble(95),
                at.applyAsDouble(99),
                at.applyAsDouble(99.5),
                at.applyAsDouble(99.9),
                at.applyAsDouble(99.99),
                micros.getMaxValue() / 1000.0);
    }
}
