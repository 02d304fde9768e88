package io.kafkabench.protocol.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.units.Decimals;
import java.util.Optional;

/** Estimates the bytes that a step writes and the clients per worker. */
public final class ResourceEstimate {
    /** These limits make a worker's positions fit its ConfigMap, and the merged reports the operator's heap. */
    public static final long MAX_POSITIONS_PER_WORKER = 60_000;

    private static final long MAX_POSITIONS = 1_000_000;

    private static final int GUESSED_PARTITIONS = 64;

    private final Workload workload;
    private final int workers;

    public ResourceEstimate(Workload workload, int workers) {
        this.workload = workload;
        this.workers = workers;
    }

    /** Returns how many records the step will write, or infinity if only a byte limit or the consumers end it. */
    public double records() {
        if (!workload.hasProducers()) {
            return 0;
        }
        if (workload.backlog() != null) {
            return workload.backlog().records() == Long.MAX_VALUE
                    ? Double.POSITIVE_INFINITY
                    : workload.backlog().records();
        }
        RateCurve curve = new RateCurve(workload.timeline());
        Long cap = workload.producers().records();
        return curve.records(curve.start(), 0)
                + Math.min(curve.records(0, curve.end()), cap == null ? Double.POSITIVE_INFINITY : cap);
    }

    /** Returns the bytes that the step is certain to write. */
    public double certainBytes() {
        if (!workload.records().sizesKnown()) {
            return workload.backlog() == null || workload.backlog().bytes() == Long.MAX_VALUE
                    ? 0
                    : workload.backlog().bytes();
        }
        double records = Double.isFinite(records())
                ? records()
                : requireNonNullElse(workload.producers().records(), 0L);
        return Math.ceil(records - 1e-6) * workload.records().meanBytes();
    }

    public int partitions() {
        return workload.topics().eachName().size()
                * requireNonNullElse(workload.topics().partitions(), GUESSED_PARTITIONS);
    }

    /** Returns why the step is too large with this many partitions, or empty if it fits. */
    public Optional<String> tooLarge(int partitions) {
        long perWorker = workload.tracksRecords() ? consumersPerWorker() * perConsumer(partitions) : 0;
        long all = workload.tracksRecords()
                ? (long) partitions * workload.consumers().groups()
                : 0;
        if (partitions > Bounds.PARTITIONS) {
            return Optional.of("the topics have " + Decimals.exact(partitions) + " partitions in all, and the most is "
                    + Decimals.exact(Bounds.PARTITIONS));
        } else if (all > MAX_POSITIONS) {
            return Optional.of("partitions x groups is " + Decimals.exact((double) all) + ", and the most is "
                    + Decimals.exact(MAX_POSITIONS) + "; use fewer of one");
        } else if (perWorker > MAX_POSITIONS_PER_WORKER) {
            return Optional.of("one worker's consumers would read " + Decimals.exact((double) perWorker)
                    + " partitions between them, and the most is " + Decimals.exact(MAX_POSITIONS_PER_WORKER)
                    + "; raise workers.count and consumers.perGroup");
        }
        return Optional.empty();
    }

    public long producersPerWorker() {
        return ceilDiv(workload.producers().count(), workers);
    }

    public long consumersPerWorker() {
        return ceilDiv(workload.consumers().count(), workers);
    }

    public long perConsumer(int partitions) {
        return ceilDiv(partitions, workload.consumers().perGroup());
    }

    private static long ceilDiv(long a, long b) {
        return (a + b - 1) / b;
    }
}
