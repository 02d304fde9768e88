package io.kafkabench.core.verdict;

import io.kafkabench.core.metric.Metric;

/** Says which of a workload's clients can be the cause of a poor result. */
enum Side {
    Producers,
    Consumers,
    Both,
    /** These are the connections beside the load, which no producer or consumer makes. */
    Connections;

    static Side of(Metric metric) {
        return switch (metric.section()) {
            case "produce", "ackLatency", "ackLatencyFromSend", "commitLatency", "sendDelay" -> Producers;
            case "lag", "delivery" -> Consumers;
            case "connections", "connectLatency" -> Connections;
            default -> Both;
        };
    }

    boolean has(Side other) {
        return (this == Both && other != Connections) || this == other;
    }
}
