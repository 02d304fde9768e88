package io.kafkabench.worker.stats;

import io.kafkabench.protocol.DeliverySketch;

/** Holds one producer's acknowledged records as a sketch, and counts them by partition. One thread adds records. */
final class ProducerSketch {
    final DeliverySketch records;
    final long[] byPartition;
    private final int producer;

    ProducerSketch(int producer, int partitions, int width) {
        this.producer = producer;
        this.records = new DeliverySketch(width);
        this.byPartition = new long[partitions];
    }

    void add(int partition, long first, long count) {
        records.add(producer, first, count);
        byPartition[partition] += count;
    }
}
