package io.kafkabench.worker.records;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.plan.RecordPlan;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** Holds the records of one read of a topic, within the memory of {@code records.sample.maxBytes}. */
final class SampledRecords {
    /** Besides its content, a record takes this much for its bounds, its hash and its place in the order. */
    private static final int BYTES_PER_RECORD = 64;

    private final RecordPlan plan;
    private final RecordPlan.Sample sample;

    /** Each record's key, and then its value. */
    private final ByteStrings.Builder strings;

    private final List<HeaderSet> headers = new ArrayList<>();
    private final Map<Integer, IntStream.Builder> indexesByPartition = new HashMap<>();
    private long bytesLeft;
    private boolean overflowed;
    private boolean sawTooLarge;

    SampledRecords(RecordPlan plan) {
        this.plan = plan;
        this.sample = requireNonNull(plan.sample());
        this.strings = new ByteStrings.Builder(sample.maxBytes());
        this.bytesLeft = sample.maxBytes();
    }

    /** Keeps the record if it fits. Returns the memory that it needs, or 0 if it is too large for any sample. */
    long add(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        List<Header> own = Arrays.stream(record.headers().toArray())
                .filter(header -> !header.key().equals(TrackingId.HEADER))
                .<Header>map(header -> new HeaderSet.PlainHeader(header.key(), header.value()))
                .toList();
        HeaderSet set = own.isEmpty() ? HeaderSet.NONE : new HeaderSet(own);
        long bytes = BYTES_PER_RECORD
                + set.heapBytes()
                + Math.max(0, record.serializedKeySize())
                + Math.max(0, record.serializedValueSize());
        if (bytes > sample.maxBytes()) {
            sawTooLarge = true;
            return 0;
        } else if (bytes > bytesLeft) {
            overflowed = true;
            return bytes;
        }
        bytesLeft -= bytes;
        indexesByPartition
                .computeIfAbsent(record.partition(), unused -> IntStream.builder())
                .add(headers.size());
        strings.add(record.key());
        strings.add(record.value());
        headers.add(set);
        return bytes;
    }

    /** Returns true if a record was left out because the others had taken its room. */
    boolean overflowed() {
        return overflowed;
    }

    boolean sawTooLarge() {
        return sawTooLarge;
    }

    boolean isEmpty() {
        return headers.isEmpty();
    }

    /** Spreads each partition's records evenly over the whole sample, or their keys would load one partition after another. */
    Payloads payloads() {
        LongStream.Builder positions = LongStream.builder();
        for (IntStream.Builder indexes : indexesByPartition.values()) {
            int[] taken = indexes.build().toArray();
            for (int i = 0; i < taken.length; i++) {
                positions.add((long) ((i + 0.5) / taken.length * Integer.MAX_VALUE) << Integer.SIZE | taken[i]);
            }
        }
        int[] order = positions
                .build()
                .sorted()
                .skip(Math.max(0, headers.size() - sample.records()))
                .mapToInt(position -> (int) position)
                .toArray();
        ByteStrings all = strings.build();
        return new Payloads(
                plan,
                all.inOrder(Arrays.stream(order).map(record -> 2 * record + 1).toArray()),
                new Keys(all.inOrder(
                        Arrays.stream(order).map(record -> 2 * record).toArray())),
                Arrays.stream(order).mapToObj(headers::get).toArray(HeaderSet[]::new),
                new TrackingId.Place[] {TrackingId.Place.Header},
                false);
    }
}
