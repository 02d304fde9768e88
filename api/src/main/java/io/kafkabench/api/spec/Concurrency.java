package io.kafkabench.api.spec;

import java.util.Queue;
/** Whether a run waits for others on the same Kafka cluster. */
public enum Concurrency {
    Queue,
    Allow
}
