package io.kafkabench.worker.brokers;

import java.util.Map;

/** Holds one value of one Prometheus series. */
record Sample(String name, Map<String, String> labels, double value) {
    String label(String key) {
        return labels.getOrDefault(key, "");
    }
}
