package io.kafkabench.worker.stats;

import io.kafkabench.protocol.report.DeliverySketch;
import java.util.Arrays;

/** Holds one producer's acknowledged records as a sketch, and counts them by partition. One thread adds records. */
final class ProducerSketch {
    DeliverySketch records;
    final long[] byPartition;
    private final int producer;
    private final int width;

    ProducerSketch(int producer, int partitions, int width) {
        this.producer = producer;
        this.width = width;
        this.records = new DeliverySketch(width);
        this.byPartition = new long[partitions];
    }

    void add(int partition, long first, long count) {
        records.add(producer, first, count);
        byPartition[partition] += count;
    }

    ProducerSketch emptyCopy() {
        return new ProducerSketch(producer, byPartition.length, width);
    }

    void moveTo(ProducerSketch other) {
        other.records.add(records, 1);
        Arrays.setAll(other.byPartition, partition -> other.byPartition[partition] + byPartition[partition]);
        records = new DeliverySketch(width);
        Arrays.fill(byPartition, 0);
    }
}
