package io.kafkabench.operator.model;

import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import io.fabric8.kubernetes.api.model.ResourceRequirementsBuilder;
import io.kafkabench.api.units.ByteSizes;
import org.jspecify.annotations.Nullable;

/** A worker's resources and its heap: what its clients' buffers need, within what the user allows. */
record WorkerMemory(ResourceRequirements resources, long heapBytes) {
    /** The JVM's code, classes and threads, and the codecs' native buffers. */
    private static final long BESIDE_THE_HEAP = 224 * ByteSizes.MIB;

    private static final Quantity CPU_REQUEST = new Quantity("500m");

    /** A limit with no request is left as it is, since Kubernetes then requests the limit. No default limit is set: a throttled generator measures itself. */
    static WorkerMemory of(@Nullable ResourceRequirements given, long neededHeap) {
        ResourceRequirements resources = (given == null ? new ResourceRequirementsBuilder() : given.edit()).build();
        Quantity limit = resources.getLimits().get("memory");
        Quantity request = resources.getRequests().get("memory");
        long heap = limit != null
                ? heapWithin(limit)
                : request != null ? Math.max(neededHeap, heapWithin(request)) : neededHeap;
        if (limit == null) {
            resources
                    .getRequests()
                    .putIfAbsent("memory", new Quantity((neededHeap + BESIDE_THE_HEAP) / ByteSizes.MIB + "Mi"));
        }
        if (!resources.getLimits().containsKey("cpu")) {
            resources.getRequests().putIfAbsent("cpu", CPU_REQUEST);
        }
        return new WorkerMemory(resources, heap);
    }

    private static long heapWithin(Quantity memory) {
        long bytes = memory.getNumericalAmount().longValue();
        return Math.max(16 * ByteSizes.MIB, Math.max(bytes / 3, Math.min(bytes - BESIDE_THE_HEAP, bytes / 10 * 8)));
    }
}
