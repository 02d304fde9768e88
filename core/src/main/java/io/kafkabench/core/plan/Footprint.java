package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import java.util.Optional;

/** What a step takes: bytes of the Kafka cluster, and clients of each worker. */
public final class Footprint {
    /** With these, a worker's books fit its ConfigMap and the merged books fit the operator's heap. */
    private static final long MAX_STREAMS_A_WORKER = 60_000;

    private static final long MAX_STREAMS = 1_000_000;

    private static final int MAX_CLIENTS_A_WORKER = 256;

    private static final int GUESSED_PARTITIONS = 64;

    private final StepPlan step;
    private final int workers;

    public Footprint(StepPlan step, int workers) {
        this.step = step;
        this.workers = workers;
    }

    /** Records that the step will write; infinite where only the limit on bytes or the consumers end it. */
    public double records() {
        if (step.readOnly()) {
            return 0;
        }
        if (step.backlog() != null) {
            return step.backlog().records() == Long.MAX_VALUE
                    ? Double.POSITIVE_INFINITY
                    : step.backlog().records();
        }
        RateCurve curve = new RateCurve(step.timeline());
        Long cap = step.producers().records();
        return curve.records(curve.start(), 0)
                + Math.min(curve.records(0, curve.end()), cap == null ? Double.POSITIVE_INFINITY : cap);
    }

    /** The value bytes that the step is sure to write. */
    double certainBytes() {
        if (step.records().file() != null) {
            return step.backlog() == null || step.backlog().bytes() == Long.MAX_VALUE
                    ? 0
                    : step.backlog().bytes();
        }
        double records = Double.isFinite(records())
                ? records()
                : requireNonNullElse(step.producers().records(), 0L);
        return Math.ceil(records - 1e-6) * step.records().size();
    }

    public int partitions() {
        return step.topics().eachName().size()
                * requireNonNullElse(step.topics().partitions(), GUESSED_PARTITIONS);
    }

    /** What is too large about a step on this many partitions, if anything. */
    public Optional<String> tooLarge(int partitions) {
        long producers = step.producers().count();
        long aWorker = producersAWorker() * partitions + consumersAWorker() * perConsumer(partitions) * producers;
        long all = producers * partitions * (1 + step.consumers().groups());
        if (partitions > Bounds.PARTITIONS) {
            return Optional.of("the topics have " + Decimals.exact(partitions) + " partitions in all, and the most is "
                    + Decimals.exact(Bounds.PARTITIONS));
        } else if (all > MAX_STREAMS) {
            return Optional.of("producers x partitions x (groups + 1) is " + Decimals.exact((double) all)
                    + ", and delivery can be accounted for up to " + Decimals.exact(MAX_STREAMS)
                    + "; use fewer of one");
        } else if (aWorker > MAX_STREAMS_A_WORKER) {
            return Optional.of("one worker would account for " + Decimals.exact((double) aWorker)
                    + " pairs of producer and partition, and the most is " + Decimals.exact(MAX_STREAMS_A_WORKER)
                    + "; raise workers.count and consumers.perGroup");
        }
        return Optional.empty();
    }

    void check(boolean search, Fields fields) {
        long consumers = (long) step.consumers().groups() * step.consumers().perGroup();
        if (consumers > Bounds.CLIENTS) {
            fields.refuse(
                    "consumers.perGroup",
                    step.consumers().perGroup(),
                    "makes " + consumers + " consumers in all, and the most is " + Bounds.CLIENTS);
        } else if (producersAWorker() + consumersAWorker() > MAX_CLIENTS_A_WORKER) {
            fields.refuse(
                    "workers.count",
                    workers,
                    "puts " + (producersAWorker() + consumersAWorker()) + " clients on one worker, and the most is "
                            + MAX_CLIENTS_A_WORKER + "; use more workers");
        } else if (step.topics().owned()) {
            tooLarge(partitions())
                    .ifPresent(why ->
                            fields.refuse("topic.partitions", step.topics().partitions(), "is too many: " + why));
        }
        if (certainBytes() > step.maxBytes()) {
            fields.refuse(
                    "limits.maxBytes",
                    ByteSizes.brief((double) step.maxBytes()),
                    "is less than the " + ByteSizes.brief(certainBytes()) + " that "
                            + (search ? "a step at minRate" : "this plan")
                            + " would write; raise it, or lower the rate, the duration or the record size");
        }
    }

    long producersAWorker() {
        return ceilDiv(step.producers().count(), workers);
    }

    long consumersAWorker() {
        return ceilDiv((long) step.consumers().groups() * step.consumers().perGroup(), workers);
    }

    long perConsumer(int partitions) {
        return ceilDiv(partitions, step.consumers().perGroup());
    }

    private static long ceilDiv(long a, long b) {
        return (a + b - 1) / b;
    }
}
