package io.kafkabench.api.spec;

/** Says who chooses each record's partition. */
public enum Partitioning {
    Even,
    Kafka
}
