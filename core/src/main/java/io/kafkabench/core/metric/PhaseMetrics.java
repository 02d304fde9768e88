package io.kafkabench.core.metric;

import io.kafkabench.api.results.StepResult;
import org.jspecify.annotations.Nullable;

/** Says which of the catalog's metrics are also measured for each phase, and reads them. */
public final class PhaseMetrics {
    static final String LIST =
            "ackLatency.*, endToEndLatency.*, lag.peakRecords, and the records, recordsPerSecond and bytesPerSecond of produce and consume";

    private PhaseMetrics() {}

    static boolean has(Metric metric) {
        return metric.path()
                .matches(
                        "(ackLatency|endToEndLatency)\\..*|lag\\.peakRecords|(produce|consume)\\.(records|recordsPerSecond|bytesPerSecond)");
    }

    public static @Nullable Double value(Metric metric, StepResult.PhaseResult phase) {
        Object value = metric.section().equals("lag")
                ? phase.peakLagRecords()
                : Components.get(Components.get(phase, metric.section()), metric.name());
        return value instanceof Number number ? number.doubleValue() : null;
    }
}
