package io.kafkabench.api.spec;

/** Says whether a run waits for other runs on the same Kafka cluster. */
public enum Concurrency {
    Queue,
    Allow
}
