package io.kafkabench.api.spec;

/** Whether a run waits for others on the same Kafka cluster. */
public enum Concurrency {
    Queue,
    Allow
}
