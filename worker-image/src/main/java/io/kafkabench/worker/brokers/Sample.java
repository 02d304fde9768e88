package io.kafkabench.worker.brokers;

import java.util.Map;

/** Holds one value of one Prometheus series. */
record Sample(String name, Map<String, String> labels, double value) {
    /** Exporters write one label as networkProcessor, networkprocessor or network_processor. */
    String labelInAnySpelling(String key) {
        return labels.entrySet().stream()
                .filter(label -> label.getKey().replace("_", "").equalsIgnoreCase(key))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("");
    }

    String label(String key) {
        return labels.getOrDefault(key, "");
    }
}
