package io.kafkabench.protocol.plan;

import java.util.List;

/**
 * Chooses how a workload's records are accounted for. A set of sequence numbers for each pair of producer and partition
 * says the most, but needs records whose partition is known when they are numbered and that stay in it, and not too many pairs. Otherwise a
 * {@code DeliverySketch} is used, as large as the workers' reports allow.
 */
public final class DeliveryTracking {
    /** These limits make a worker's sets fit its ConfigMap, and the merged sets the operator's heap. */
    private static final long MAX_PAIRS_PER_WORKER = 60_000;

    private static final long MAX_PAIRS = 1_000_000;

    /** A sketch takes about 60 compressed bytes for each unit of its width. */
    private static final long WIDTH_PER_WORKER = 4096;

    private static final long WIDTH_OF_ALL_WORKERS = 400_000;
    private static final long MAX_WIDTH = 2048;
    private static final long MIN_WIDTH = 16;

    private DeliveryTracking() {}

    /** Returns the width of the workload's sketches, or 0 if it uses none. A replay and its writer get the same answer. */
    public static int sketchWidth(StepPlan step, Workload workload, int workers, int partitions) {
        Workload writer = step.writerOf(workload);
        List<Workload> readers = step.workloads().stream()
                .filter(each -> step.writerOf(each).index() == writer.index())
                .toList();
        long perWorker = readers.stream()
                .mapToLong(each -> pairsPerWorker(each, workers, partitions))
                .sum();
        long all = (long) writer.producers().count()
                * partitions
                * (1
                        + readers.stream()
                                .mapToInt(each -> each.consumers().groups())
                                .sum());
        int count = step.workloads().size();
        if (!writer.hasProducers()
                || (writer.numbersByPartition()
                        && perWorker * count <= MAX_PAIRS_PER_WORKER
                        && all * count <= MAX_PAIRS)) {
            return 0;
        }
        long sketches = step.workloads().stream()
                .mapToLong(each -> 1
                        + Math.min(each.consumers().groups(), new ResourceEstimate(each, workers).consumersPerWorker()))
                .sum();
        return (int) Math.max(
                MIN_WIDTH, Math.min(MAX_WIDTH, Math.min(WIDTH_PER_WORKER, WIDTH_OF_ALL_WORKERS / workers) / sketches));
    }

    public static long pairsPerWorker(Workload workload, int workers, int partitions) {
        ResourceEstimate estimate = new ResourceEstimate(workload, workers);
        return estimate.producersPerWorker() * partitions
                + (workload.reading().keepsOrder()
                        ? estimate.consumersPerWorker() * estimate.perConsumer(partitions) * workload.trackedProducers()
                        : 0);
    }

    /** Returns the pairs on one worker beyond those that the usual allowance for each client covers. */
    public static long extraPairs(Workload workload, int workers, int partitions) {
        return Math.max(0, pairsPerWorker(workload, workers, partitions) - MAX_PAIRS_PER_WORKER);
    }
}
