package io.kafkabench.operator.metrics;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.core.metric.MetricCatalog;

/** Builds a status from which every metric is exported. */
public final class FullStatus {
    private FullStatus() {}

    public static ObjectNode create() {
        ObjectNode status = JsonNodeFactory.instance
                .objectNode()
                .put("phase", "Error")
                .put("reason", "CleanUpIncomplete")
                .put("nextRunTime", "2026-01-01T00:00:00Z");
        MetricCatalog.ALL.forEach(
                metric -> status.withObject((metric.isCapacity() ? "/" : "/results/") + metric.section())
                        .put(metric.name(), 1));
        return status;
    }
}
