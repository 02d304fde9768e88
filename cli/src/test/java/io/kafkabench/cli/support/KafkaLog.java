package io.kafkabench.cli.support;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads a topic with a plain KafkaConsumer, as an independent check of a run's results. */
public final class KafkaLog {
    private KafkaLog() {}

    /** Returns every committed record, ordered by partition and then by offset. */
    public static List<ConsumerRecord<byte[], byte[]>> read(String servers, String topic) {
        try (var consumer = new KafkaConsumer<>(
                Map.<String, Object>of(
                        "bootstrap.servers",
                        servers,
                        "auto.offset.reset",
                        "earliest",
                        "isolation.level",
                        "read_committed",
                        "fetch.max.wait.ms",
                        50),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            consumer.assign(consumer.partitionsFor(topic).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList());
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
            records.sort(Comparator.comparingInt(ConsumerRecord::partition));
            return records;
        }
    }

    /** Returns the producer and sequence number from the record's tracking ID, using the documented binary layout. */
    public static long producerAndSequence(ConsumerRecord<byte[], byte[]> record) {
        return ByteBuffer.wrap(record.value()).getLong(4);
    }

    public static int producer(ConsumerRecord<byte[], byte[]> record) {
        return (int) (producerAndSequence(record) >>> 48);
    }

    /** Returns the record's due time, in nanoseconds after the window opened. */
    public static long due(ConsumerRecord<byte[], byte[]> record) {
        return ByteBuffer.wrap(record.value()).getLong(12);
    }

    public static long distinct(List<ConsumerRecord<byte[], byte[]>> records) {
        return records.stream()
                .map(record -> List.of((long) record.partition(), producerAndSequence(record)))
                .distinct()
                .count();
    }
}
