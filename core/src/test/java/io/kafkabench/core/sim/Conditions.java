package io.kafkabench.core.sim;

import io.kafkabench.api.results.Environment;
import java.util.Map;

/** Says how Kafka and the worker behave toward one workload in one step. Times are in seconds after its window opens. */
public final class Conditions {
    public double latencyMs = 5;
    /** The share of the offered rate that Kafka can take, and the share that the consumers can read. */
    public double kafkaShare = Double.POSITIVE_INFINITY;

    public double consumerShare = Double.POSITIVE_INFINITY;

    /** Kafka takes everything until this time, as a disk does while it has burst credits. */
    public double limitFrom = Double.NEGATIVE_INFINITY;

    /** How much the latency grows each second, as it does while a page cache fills with unwritten data. */
    public double climbMs;

    /** What the workers saw of the cluster, and the totals that their clients counted. */
    public Environment.ClusterShape cluster;

    public Map<String, Double> metrics = Map.of();
    /** The share of the offered rate that a starved worker can send. */
    public double workerShare = Double.POSITIVE_INFINITY;

    public Span outage = Span.NONE;
    public Span workerPause = Span.NONE;
    /** Other processes make the worker's threads wait for a CPU, but never for long. */
    public boolean busyMachine;

    public double throttleMs;
    public long lingerMs;
    public boolean losesARecord;
    public boolean refusesSends;

    public record Span(double from, double to) {
        static final Span NONE = new Span(0, 0);

        double after(double time) {
            return time >= from && time < to ? to : time;
        }

        double seconds() {
            return to - from;
        }
    }
}
