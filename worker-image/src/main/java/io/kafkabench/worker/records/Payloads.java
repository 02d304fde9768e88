package io.kafkabench.worker.records;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.worker.connection.Mounts;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Holds the records that a worker's producers share and send in turn. They are all made before the step, so that sending
 * one only adds its tracking ID. It is not changed once the producers have started.
 */
public final class Payloads {
    private final ByteStrings values;
    private final Keys keys;
    private final HeaderSet[] headers;

    /** Either one place for all the values, or one for each. */
    private final TrackingId.Place[] places;

    private final RecordPlan plan;
    private final boolean alwaysInHeader;
    private final int countedKeyBytes;
    private final int largest;

    Payloads(
            RecordPlan plan,
            ByteStrings values,
            Keys keys,
            HeaderSet[] headers,
            TrackingId.Place[] places,
            boolean alwaysInHeader) {
        this.plan = plan;
        this.values = values;
        this.keys = keys;
        this.headers = headers;
        this.places = places;
        this.alwaysInHeader = alwaysInHeader;
        this.countedKeyBytes = requireNonNullElse(plan.keySize(), 0);
        this.largest = values.sameSize()
                ? bytes(0)
                : IntStream.range(0, count()).map(this::bytes).max().orElseThrow();
    }

    /** Adds the plan's keys and headers to the values. */
    static Payloads around(RecordPlan plan, ByteStrings values, TrackingId.Place... places) {
        return new Payloads(plan, values, Keys.generate(plan), HeaderSet.generate(plan, values.count()), places, false);
    }

    /**
     * Makes the records of a plan that needs no server. {@code needed} is how many will be sent, or infinity. The first
     * values do not depend on it.
     */
    public static Payloads of(RecordPlan plan, double needed, Mounts mounts) {
        FileSpec file = plan.file();
        RecordPlan.Avro avro = plan.avro();
        if (avro != null) {
            return AvroValues.generate(
                    plan, AvroSchemas.parse(avro.spec(), mounts), avro.spec().registry() == null ? null : 0, needed);
        }
        return file == null
                ? generate(plan, needed)
                : around(
                        plan,
                        RecordFile.split(
                                mounts.configMap(requireNonNull(file.configMap()), requireNonNull(file.key())),
                                file.delimiter()),
                        TrackingId.Place.Header);
    }

    public static Payloads generate(RecordPlan plan, double needed) {
        return new GeneratedValues(plan).generate(needed);
    }

    /** Returns the same records for a pipeline, which may pass on only the headers or only the value. */
    public Payloads withTrackingHeader() {
        return new Payloads(plan, values, keys, headers, places, true);
    }

    /** Returns true if every record has its tracking ID in a header, whether or not its value has it too. */
    public boolean alwaysInHeader() {
        return alwaysInHeader;
    }

    public int count() {
        return values.count();
    }

    public ByteStrings values() {
        return values;
    }

    public Keys keys() {
        return keys;
    }

    /** Returns true if each value has the key of the same index, as in a sample. */
    public boolean hasOwnKeys() {
        return plan.sample() != null;
    }

    public HeaderSet headers(int record) {
        return headers[headers.length == 1 ? 0 : record % headers.length];
    }

    public TrackingId.Place place(int record) {
        return places[places.length == 1 ? 0 : record];
    }

    public boolean allIn(TrackingId.Place place) {
        return Arrays.stream(places).allMatch(place::equals);
    }

    public boolean anyInHeader() {
        return alwaysInHeader || Arrays.asList(places).contains(TrackingId.Place.Header);
    }

    /** Returns the bytes that a record counts for in rates and limits. */
    public int bytes(int record) {
        return Math.max(0, values.length(record))
                + (hasOwnKeys() ? Math.max(0, keys.strings().length(record)) : countedKeyBytes)
                + headers(record).bytes();
    }

    /** Returns the most {@link #bytes} of any record, and at least 1. */
    public int largest() {
        return Math.max(1, largest);
    }

    public double meanBytes() {
        return sameSize()
                ? largest
                : IntStream.range(0, count()).map(this::bytes).average().orElseThrow();
    }

    /** Returns a bound on the space that a record's key, value and own headers take in a batch. */
    public int largestEncoded() {
        return values.largest()
                + keys.strings().largest()
                + Arrays.stream(headers)
                        .mapToInt(set -> set.encoded().length)
                        .max()
                        .orElseThrow();
    }

    /** Returns true if all records have keys, values and headers of the same lengths. */
    public boolean sameSize() {
        return values.sameSize();
    }

    /** Returns a producer's first record. Producers start far apart, so they do not send the same records together. */
    public int firstOf(int producer, int producers) {
        return (int) ((long) count() * producer / producers);
    }

    public int after(int record) {
        return record + 1 == values.count() ? 0 : record + 1;
    }
}
