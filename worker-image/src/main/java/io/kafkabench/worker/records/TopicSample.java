package io.kafkabench.worker.records;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.header.Header;

/**
 * Reads the latest committed records of a topic, from each partition in proportion to its length. It joins no group and
 * commits nothing. No message or log may show what a record holds.
 */
public final class TopicSample {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(15);
    private static final Duration POLL = Duration.ofMillis(50);

    /** Besides its content, a record takes this much for its bounds, its hash and its place in the order. */
    private static final int BYTES_PER_RECORD = 64;

    private final RecordPlan plan;
    private final RecordPlan.Sample sample;
    /** Each record's key, and then its value. */
    private final ByteStrings.Builder strings;

    private final List<HeaderSet> headers = new ArrayList<>();
    private final Map<TopicPartition, Part> parts = new HashMap<>();
    private long bytesLeft;
    private int tooLarge;

    /** Holds what one partition may still add, and the indexes of the records that it has added. */
    private static final class Part {
        final IntStream.Builder taken = IntStream.builder();
        final long end;
        long bytesLeft;

        Part(long end, long bytesLeft) {
            this.end = end;
            this.bytesLeft = bytesLeft;
        }
    }

    private TopicSample(RecordPlan plan) {
        this.plan = plan;
        this.sample = requireNonNull(plan.sample());
        this.strings = new ByteStrings.Builder(sample.maxBytes());
        this.bytesLeft = sample.maxBytes();
    }

    /** Throws {@link WorkerException} if the topic is missing, forbidden or empty. */
    public static Payloads read(RecordPlan plan, ClientSettings settings, Waiter waiter) {
        TopicSample reader = new TopicSample(plan);
        KafkaConsumer<ByteBuffer, ByteBuffer> consumer = new KafkaConsumer<>(settings.sampler());
        try {
            reader.assign(consumer);
            if (!waiter.until(() -> reader.poll(consumer), Waiter.in(TIMEOUT), Duration.ZERO)) {
                throw reader.fault(
                        Reason.KafkaUnreachable,
                        "could not be read within " + Durations.format(TIMEOUT)
                                + ". Check that its brokers are up, or lower records.sample.records");
            }
        } catch (AuthorizationException e) {
            throw reader.fault(Reason.NotAuthorized, "may not be read by this user. Grant Read on it");
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
        return reader.payloads();
    }

    private void assign(KafkaConsumer<ByteBuffer, ByteBuffer> consumer) {
        List<TopicPartition> all = consumer.partitionsFor(sample.topic(), REQUEST_TIMEOUT).stream()
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
        if (all.isEmpty()) {
            throw fault(Reason.TopicNotFound, "does not exist. Check its name");
        }
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(all, REQUEST_TIMEOUT);
        Map<TopicPartition, Long> ends = consumer.endOffsets(all, REQUEST_TIMEOUT);
        ToLongFunction<TopicPartition> length =
                each -> Math.max(0, requireNonNull(ends.get(each)) - requireNonNull(starts.get(each)));
        double total = all.stream().mapToLong(length).sum();
        List<TopicPartition> filled =
                all.stream().filter(each -> length.applyAsLong(each) > 0).toList();
        consumer.assign(filled);
        for (TopicPartition each : filled) {
            double share = length.applyAsLong(each) / total;
            long end = requireNonNull(ends.get(each));
            parts.put(each, new Part(end, (long) Math.ceil(share * sample.maxBytes())));
            // One offset more is read, because the last may be a transaction's marker.
            consumer.seek(
                    each, end - Math.min(length.applyAsLong(each), 1 + (long) Math.ceil(share * sample.records())));
        }
    }

    /** Returns true once every partition has given its part. */
    private boolean poll(KafkaConsumer<ByteBuffer, ByteBuffer> consumer) {
        if (parts.isEmpty()) {
            return true;
        }
        try {
            consumer.poll(POLL).forEach(this::take);
        } catch (OffsetOutOfRangeException e) {
            consumer.seekToBeginning(e.partitions());
        }
        consumer.pause(parts.entrySet().stream()
                .filter(part -> part.getValue().bytesLeft <= 0
                        || consumer.position(part.getKey(), REQUEST_TIMEOUT) >= part.getValue().end)
                .map(Map.Entry::getKey)
                .toList());
        return consumer.paused().size() == parts.size();
    }

    private void take(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        Part part = requireNonNull(parts.get(new TopicPartition(record.topic(), record.partition())));
        if (part.bytesLeft <= 0 || record.offset() >= part.end) {
            return;
        }
        List<Header> own = Arrays.stream(record.headers().toArray())
                .filter(header -> !header.key().equals(TrackingId.HEADER))
                .<Header>map(header -> new HeaderSet.PlainHeader(header.key(), header.value()))
                .toList();
        HeaderSet set = own.isEmpty() ? HeaderSet.NONE : new HeaderSet(own);
        long bytes = BYTES_PER_RECORD
                + set.heapBytes()
                + Math.max(0, record.serializedKeySize())
                + Math.max(0, record.serializedValueSize());
        part.bytesLeft -= bytes;
        if (bytes > bytesLeft) {
            tooLarge++;
            return;
        }
        bytesLeft -= bytes;
        part.taken.add(headers.size());
        strings.add(record.key());
        strings.add(record.value());
        headers.add(set);
    }

    /** Spreads each partition's records evenly over the whole sample, or their keys would load one partition after another. */
    private Payloads payloads() {
        if (headers.isEmpty()) {
            throw tooLarge > 0
                    ? fault(
                            Reason.TopicUnsuitable,
                            "has only records that are larger than records.sample.maxBytes. Raise that")
                    : fault(
                            Reason.TopicEmpty,
                            "has no committed records among its latest " + Decimals.exact(sample.records())
                                    + " offsets. Name a topic that has some");
        }
        LongStream.Builder positions = LongStream.builder();
        for (Part part : parts.values()) {
            int[] taken = part.taken.build().toArray();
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

    private WorkerException fault(Reason reason, String problem) {
        return new WorkerException(reason, "Topic " + sample.topic() + ", in records.sample, " + problem);
    }
}
