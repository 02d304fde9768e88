package io.kafkabench.bench;

import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Paces Kafka's end-to-end tool, which has no rate, and times its round trips, whose percentiles it prints only in whole milliseconds. The tool
 * sends and polls on one thread. Its producer and its consumer each make an instance of this class, so the state is static.
 */
public final class RoundTripTimer implements ProducerInterceptor<byte[], byte[]>, ConsumerInterceptor<byte[], byte[]> {
    private static final long[] NANOS = new long[Latencies.WARMUP_RECORDS + Latencies.MEASURED_RECORDS];
    private static long began;
    private static long sentAt;
    private static int received;

    @Override
    public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
        sendWhenDue();
        return record;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
        if (!records.isEmpty()) {
            arrived();
        }
        return records;
    }

    private static void sendWhenDue() {
        began = received <= Latencies.WARMUP_RECORDS && received % Latencies.RATE == 0
                ? System.nanoTime() - received * 1_000_000_000L / Latencies.RATE
                : began;
        LockSupport.parkNanos(began + received * 1_000_000_000L / Latencies.RATE - System.nanoTime());
        sentAt = System.nanoTime();
    }

    private static void arrived() {
        NANOS[received++] = System.nanoTime() - sentAt;
        if (received == NANOS.length) {
            for (long each : NANOS) {
                System.out.println(Latencies.SAMPLE + each);
            }
        }
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
}
