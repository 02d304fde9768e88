package io.kafkabench.worker.records;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * Reads the latest committed records of a topic, from each partition in proportion to its length. If they do not fit the
 * memory, it reads again, and fewer from every partition, so that the sample keeps the topic's mix of sizes. It joins no
 * group and commits nothing. No message or log may show what a record holds.
 */
public final class TopicSample {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(15);
    private static final Duration POLL = Duration.ofMillis(50);

    private final RecordPlan plan;
    private final RecordPlan.Sample sample;
    private final KafkaConsumer<ByteBuffer, ByteBuffer> consumer;
    private final Map<TopicPartition, Part> parts = new HashMap<>();
    private SampledRecords records;

    /** Holds a partition's offsets, and what the current read has found in them. */
    private static final class Part {
        final long length;
        final long end;
        long from;
        long readTo;
        long bytes;

        Part(long start, long end) {
            this.length = end - start;
            this.end = end;
        }

        /** Returns an estimate of the memory that all the records from {@code from} on would take. */
        double bytesToEnd() {
            return bytes == 0 ? 0 : (double) bytes * (end - from) / (readTo - from);
        }
    }

    private TopicSample(RecordPlan plan, KafkaConsumer<ByteBuffer, ByteBuffer> consumer) {
        this.plan = plan;
        this.sample = requireNonNull(plan.sample());
        this.consumer = consumer;
        this.records = new SampledRecords(plan);
    }

    /** Throws {@link WorkerException} if the topic is missing, forbidden or empty. */
    public static Payloads read(RecordPlan plan, ClientSettings settings, Waiter waiter) {
        TopicSample reader = new TopicSample(plan, new KafkaConsumer<>(settings.sampler()));
        try {
            reader.assign();
            reader.readWhatFits(waiter);
        } catch (AuthorizationException e) {
            throw reader.fault(Reason.NotAuthorized, "may not be read by this user. Grant Read on it");
        } finally {
            reader.consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
        return reader.payloads();
    }

    private void assign() {
        List<TopicPartition> all = consumer.partitionsFor(sample.topic(), REQUEST_TIMEOUT).stream()
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
        if (all.isEmpty()) {
            throw fault(Reason.TopicNotFound, "does not exist. Check its name");
        }
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(all, REQUEST_TIMEOUT);
        consumer.endOffsets(all, REQUEST_TIMEOUT)
                .forEach(
                        (partition, end) -> parts.put(partition, new Part(requireNonNull(starts.get(partition)), end)));
        parts.values().removeIf(part -> part.length <= 0);
        consumer.assign(parts.keySet());
    }

    private void readWhatFits(Waiter waiter) {
        long deadline = Waiter.in(TIMEOUT);
        double length = parts.values().stream().mapToLong(part -> part.length).sum();
        double share = Math.min(1, sample.records() / length);
        // Each further read leaves more room to spare, since the sizes of the one before it have misled.
        for (double fill = 0.9; !parts.isEmpty(); fill /= 2) {
            seek(share);
            if (!waiter.until(this::poll, deadline, Duration.ZERO)) {
                throw fault(
                        Reason.KafkaUnreachable,
                        "could not be read within " + Durations.format(TIMEOUT)
                                + ". Check that its brokers are up, or lower records.sample.records");
            }
            if (!records.overflowed() || parts.values().stream().allMatch(part -> part.end - part.from <= 2)) {
                return;
            }
            share *= fill
                    * sample.maxBytes()
                    / parts.values().stream().mapToDouble(Part::bytesToEnd).sum();
        }
    }

    /** Starts a read of this share of each partition, and of one offset more, because the last may be a transaction's marker. */
    private void seek(double share) {
        records = new SampledRecords(plan);
        consumer.resume(parts.keySet());
        parts.forEach((partition, part) -> {
            part.from = part.end - Math.min(part.length, 1 + Math.max(1, (long) (share * part.length)));
            part.bytes = 0;
            consumer.seek(partition, part.from);
        });
    }

    /** Returns true once every partition has been read to its end or, if the memory is full, has shown its sizes. */
    private boolean poll() {
        try {
            consumer.poll(POLL).forEach(this::take);
        } catch (OffsetOutOfRangeException e) {
            consumer.seekToBeginning(e.partitions());
        }
        consumer.pause(parts.entrySet().stream()
                .filter(part -> (records.overflowed() && part.getValue().bytes > 0)
                        || consumer.position(part.getKey(), REQUEST_TIMEOUT) >= part.getValue().end)
                .map(Map.Entry::getKey)
                .toList());
        return consumer.paused().size() == parts.size();
    }

    private void take(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        Part part = requireNonNull(parts.get(new TopicPartition(record.topic(), record.partition())));
        if (record.offset() >= part.from && record.offset() < part.end) {
            part.bytes += records.add(record);
            part.readTo = record.offset() + 1;
        }
    }

    private Payloads payloads() {
        if (records.isEmpty()) {
            throw records.sawTooLarge()
                    ? fault(
                            Reason.TopicUnsuitable,
                            "has only records that are larger than records.sample.maxBytes. Raise that")
                    : fault(
                            Reason.TopicEmpty,
                            "has no committed records among its latest " + Decimals.exact(sample.records())
                                    + " offsets. Name a topic that has some");
        }
        return records.payloads();
    }

    private WorkerException fault(Reason reason, String problem) {
        return new WorkerException(reason, "Topic " + sample.topic() + ", in records.sample, " + problem);
    }
}
