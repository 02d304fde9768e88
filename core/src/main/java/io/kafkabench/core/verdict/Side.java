package io.kafkabench.core.verdict;

import io.kafkabench.core.metric.Metric;

/** Says which of a workload's clients can be the cause of a poor result. */
enum Side {
    Producers,
    Consumers,
    Both;

    static Side of(Metric metric) {
        return switch (metric.section()) {
            case "produce", "ackLatency", "ackLatencyFromSend", "commitLatency", "sendDelay" -> Producers;
            case "lag", "delivery" -> Consumers;
            default -> Both;
        };
    }

    boolean has(Side other) {
        return this == Both || this == other;
    }
}
