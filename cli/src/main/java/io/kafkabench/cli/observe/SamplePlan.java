package io.kafkabench.cli.observe;

import io.kafkabench.worker.sampling.LogSlice;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Spreads a bounded sample over the topics, their partitions and the time of the observation. */
final class SamplePlan {
    private static final int SLICES = 1024;
    private static final int SLICES_PER_TOPIC = 32;
    private static final int BYTES = 128 << 20;
    private static final int RECORDS = 500_000;

    private final Random random = new Random(0);
    private final List<LogSlice> slices = new ArrayList<>();
    private final int sliceBytes;
    private final int sliceRecords;

    private SamplePlan(int count) {
        sliceBytes = Math.max(16 << 10, Math.min(256 << 10, BYTES / count));
        sliceRecords = Math.max(20, Math.min(2000, RECORDS / count));
    }

    /** Takes the partitions of each topic. Every topic gets a slice, and the busiest get more. */
    static List<LogSlice> of(Collection<List<PartitionGrowth>> topics) {
        long all = Math.max(1, topics.stream().mapToLong(SamplePlan::kept).sum());
        SamplePlan plan = new SamplePlan(Math.max(
                1,
                topics.stream()
                        .mapToInt(topic -> count(topic, topics.size(), all))
                        .sum()));
        topics.forEach(topic -> plan.spread(topic, count(topic, topics.size(), all)));
        // If time runs out, what was read is still a fair sample.
        Collections.shuffle(plan.slices, plan.random);
        return plan.slices;
    }

    private static int count(List<PartitionGrowth> topic, int topics, long all) {
        double share = Math.max(1.0 / topics, (double) kept(topic) / all);
        return (int) Math.max(1, Math.min(SLICES_PER_TOPIC, SLICES * share));
    }

    private static long kept(List<PartitionGrowth> topic) {
        return topic.stream().mapToLong(PartitionGrowth::kept).sum();
    }

    /** With fewer slices than partitions, a partition's chance is in proportion to what was written to it. */
    private void spread(List<PartitionGrowth> topic, int count) {
        List<PartitionGrowth> written =
                topic.stream().filter(each -> each.kept() > 0).toList();
        boolean everyPartition = written.size() <= count;
        double stride = (double) kept(written) / count;
        long passed = 0;
        for (PartitionGrowth each : written) {
            long hits = Math.round((passed + each.kept()) / stride) - Math.round(passed / stride);
            passed += each.kept();
            if (everyPartition || hits > 0) {
                cut(each, Math.max(1, hits), everyPartition ? each.kept() : hits * stride);
            }
        }
    }

    private void cut(PartitionGrowth partition, long wanted, double standsFor) {
        long pieces = Math.min(wanted, partition.kept());
        for (long i = 0; i < pieces; i++) {
            long start = partition.firstKept() + partition.kept() * i / pieces;
            long end = partition.firstKept() + partition.kept() * (i + 1) / pieces;
            long from = start + random.nextLong(Math.max(1, end - start - sliceRecords));
            slices.add(new LogSlice(
                    partition.partition(),
                    partition.leader(),
                    from,
                    Math.min(end, from + sliceRecords),
                    sliceBytes,
                    standsFor * (end - start) / partition.kept()));
        }
    }
}
