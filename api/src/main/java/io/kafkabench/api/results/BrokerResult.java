package io.kafkabench.api.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds one broker's results over a step's window.
 *
 * @param metrics by the names in {@link Brokers}, and by those that the manual's page on bottlenecks adds
 * @param ackLatency of the records that it acknowledged, to two significant digits
 */
public record BrokerResult(
        int id, Map<String, Double> metrics, @Nullable Latency ackLatency, List<Sample> series) {
    /** Holds the metrics between two scrapes. {@code startSeconds} counts from when the window opened. */
    public record Sample(double startSeconds, double seconds, Map<String, Double> metrics) {}
}
