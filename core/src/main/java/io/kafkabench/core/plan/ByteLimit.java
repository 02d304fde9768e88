package io.kafkabench.core.plan;

import io.kafkabench.protocol.plan.ResourceEstimate;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.plan.WorkloadBuilder;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Divides {@code limits.maxBytes} among a step's workloads, so that together they keep to it. */
final class ByteLimit {
    /** A workload whose size is known needs only a margin, so one whose size is open gets this many times as much of the rest. */
    private static final double OPEN_WEIGHT = 1000;

    private ByteLimit() {}

    static List<Workload> share(List<Workload> workloads, long maxBytes) {
        ToDoubleFunction<Workload> certain = each -> new ResourceEstimate(each, 1).certainBytes();
        double allCertain = workloads.stream().mapToDouble(certain).sum();
        double allWeights =
                Math.max(1, workloads.stream().mapToDouble(ByteLimit::weight).sum());
        return workloads.stream()
                .map(each -> WorkloadBuilder.builder(each)
                        .maxBytes((long)
                                (allCertain > maxBytes
                                        ? certain.applyAsDouble(each) / allCertain * maxBytes
                                        : certain.applyAsDouble(each)
                                                + (maxBytes - allCertain) * (weight(each) / allWeights)))
                        .build())
                .toList();
    }

    private static double weight(Workload workload) {
        boolean open = !workload.records().sizesKnown()
                || workload.end() instanceof WindowEnd.CaughtUp
                || Double.isInfinite(new ResourceEstimate(workload, 1).records());
        return !workload.hasProducers() ? 0 : open ? OPEN_WEIGHT : 1;
    }
}
