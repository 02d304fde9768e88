package io.kafkabench.worker.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.runtime.WorkerException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds the record values that a worker's producers share and send in turn. Built before the step, and immutable. */
public final class Payloads {
    private static final List<PayloadKind> MIX =
            List.of(PayloadKind.Json, PayloadKind.LogLine, PayloadKind.Text, PayloadKind.Random);

    private final byte[] bytes;
    private final int count;
    private final int size;

    /** The start and end of each value in {@code bytes}. It is empty if all values have the same size. */
    private final int[] bounds;

    private final TrackingId.Place[] places;

    private final boolean alwaysInHeader;

    private Payloads(byte[] bytes, int count, int size, int[] bounds, TrackingId.Place... places) {
        this(bytes, count, size, bounds, places, false);
    }

    private Payloads(
            byte[] bytes, int count, int size, int[] bounds, TrackingId.Place[] places, boolean alwaysInHeader) {
        this.alwaysInHeader = alwaysInHeader;
        this.bytes = bytes;
        this.count = count;
        this.size = size;
        this.bounds = bounds;
        this.places = places;
    }

    /** {@code needed} is how many records will be sent, or infinity. The first values do not depend on it. */
    public static Payloads of(RecordPlan plan, double needed, Mounts mounts) {
        FileSpec file = plan.file();
        return file == null
                ? generate(plan, needed)
                : split(
                        mounts.configMap(requireNonNull(file.configMap()), requireNonNull(file.key())),
                        file.delimiter());
    }

    public static Payloads generate(RecordPlan plan, double needed) {
        int size = plan.size();
        List<PayloadKind> kinds = plan.payload() == PayloadKind.Mixed ? MIX : List.of(plan.payload());
        int count = (int) Math.max(1, Math.min((long) Math.ceil(needed), plan.poolBytes() / size));
        byte[] bytes = new byte[count * size];
        SplittableRandom random = new SplittableRandom(plan.seed());
        TextGenerator generator = new TextGenerator(random);
        byte[] randomBytes = new byte[(int) Math.round(size * (plan.randomPercent() / 100.0))];
        for (int i = 0; i < count && plan.payload() != PayloadKind.Zeros; i++) {
            PayloadKind kind = kinds.get(i % kinds.size());
            if (kind == PayloadKind.Random) {
                random.nextBytes(randomBytes);
            }
            byte[] value = kind == PayloadKind.Random
                    ? randomBytes
                    : generator.value(kind, size, place(kind, size) != TrackingId.Place.Header);
            System.arraycopy(value, 0, bytes, i * size, value.length);
        }
        return new Payloads(
                bytes,
                count,
                size,
                new int[0],
                kinds.stream().map(kind -> place(kind, size)).toArray(TrackingId.Place[]::new));
    }

    /** Splits a file into values, and leaves out empty ones. With no delimiter, any line ending ends a value. */
    static Payloads split(byte[] file, @Nullable String delimiter) {
        // Latin-1 maps each byte to one character, so that binary files split as text does.
        String content = new String(file, StandardCharsets.ISO_8859_1);
        Pattern separator = Pattern.compile(
                delimiter == null || delimiter.equals("\n")
                        ? "\r\n|\n" + (delimiter == null ? "|\r" : "")
                        : delimiter.isEmpty()
                                ? "\\z"
                                : Pattern.quote(new String(delimiter.getBytes(UTF_8), StandardCharsets.ISO_8859_1)));
        if (delimiter == null && (content.startsWith("\u00ff\u00fe") || content.startsWith("\u00fe\u00ff"))) {
            throw new WorkerException(
                    Reason.RecordFileUnusable,
                    "records.file is UTF-16, whose lines cannot be sent byte for byte. Save it as UTF-8, or set a delimiter if it is binary");
        }
        IntStream.Builder found = IntStream.builder();
        Matcher match = separator.matcher(content);
        int start = content.startsWith("\u00ef\u00bb\u00bf") && (delimiter == null || delimiter.equals("\n")) ? 3 : 0;
        int largest = 0;
        while (start < file.length) {
            boolean more = match.find(start);
            int end = more ? match.start() : file.length;
            if (end > start) {
                found.add(start).add(end);
            }
            largest = Math.max(largest, end - start);
            start = more ? match.end() : file.length;
        }
        int[] bounds = found.build().toArray();
        if (bounds.length == 0) {
            throw new WorkerException(Reason.RecordFileUnusable, "records.file holds no records");
        }
        return new Payloads(file, bounds.length / 2, largest, bounds, TrackingId.Place.Header);
    }

    private static TrackingId.Place place(PayloadKind kind, int size) {
        return switch (kind) {
            case Json ->
                size >= TrackingId.JSON_OPENING.length() + TrackingId.HEX_BYTES + "\"}".length()
                        ? TrackingId.Place.Json
                        : TrackingId.Place.Header;
            case Text, LogLine -> size >= TrackingId.HEX_BYTES ? TrackingId.Place.Text : TrackingId.Place.Header;
            case Random, Zeros, Mixed -> size >= TrackingId.BYTES ? TrackingId.Place.Binary : TrackingId.Place.Header;
        };
    }

    /** Returns the same values for a pipeline, which may pass on only the headers or only the value. */
    public Payloads withTrackingHeader() {
        return new Payloads(bytes, count, size, bounds, places, true);
    }

    /** Returns true if every record has its tracking ID in a header, whether or not its value has it too. */
    public boolean alwaysInHeader() {
        return alwaysInHeader;
    }

    public int count() {
        return count;
    }

    public int largest() {
        return size;
    }

    public boolean sameSize() {
        return bounds.length == 0;
    }

    /** Returns the array that holds all the values. Callers must not change it. */
    public byte[] bytes() {
        return bytes;
    }

    public int start(int value) {
        return sameSize() ? value * size : bounds[2 * value];
    }

    public int length(int value) {
        return sameSize() ? size : bounds[2 * value + 1] - bounds[2 * value];
    }

    public TrackingId.Place place(int value) {
        return places[value & (places.length - 1)];
    }

    /** Returns a producer's first value. Producers start far apart, so they do not send the same values together. */
    public int firstOf(int producer, int producers) {
        return (int) ((long) count * producer / producers);
    }
}
