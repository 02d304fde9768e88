package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.WorkersSpec;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.protocol.RunPlan;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sizes a worker JVM's heap and direct memory: what the plan needs, within what {@code workers.resources} allows. */
public record WorkerMemory(long heapBytes, long directBytes) {
    /** This covers the JVM's code, classes and threads, and the codecs' native buffers. */
    private static final long JVM_OVERHEAD = 208 * ByteSizes.MIB;

    private static final long MIN_BYTES = 16 * ByteSizes.MIB;

    /** The cap on direct memory only makes the JVM free unused buffers, so it is set higher than the estimate. */
    private static final int DIRECT_HEADROOM = 2;

    public static WorkerMemory needed(RunPlan plan) {
        return new WorkerMemory(plan.heapBytes(), requireNonNullElse(plan.directBytes(), MIN_BYTES));
    }

    /** Scales the memory to the pod's limit, if it has one. Otherwise a request can only increase the memory. */
    public static WorkerMemory of(RunPlan plan, BenchmarkSpec spec) {
        WorkerMemory needed = needed(plan);
        return limit(spec)
                .map(needed::scaledTo)
                .orElseGet(() -> amount(spec, ResourceRequirements::getRequests)
                        .filter(request -> request > needed.totalBytes())
                        .map(needed::scaledTo)
                        .orElse(needed));
    }

    /** Returns the memory of the whole process. */
    public long totalBytes() {
        return heapBytes + directBytes + JVM_OVERHEAD;
    }

    public List<String> jvmOptions() {
        return List.of(
                "-Xmx" + heapBytes / ByteSizes.MIB + "m",
                "-XX:MaxDirectMemorySize=" + DIRECT_HEADROOM * directBytes / ByteSizes.MIB + "m");
    }

    /** Returns advice for a run in which a worker ran out of memory. */
    public static String remedy(RunPlan plan, BenchmarkSpec spec) {
        long enough = Math.max(2 * of(plan, spec).totalBytes(), needed(plan).totalBytes());
        return "Set workers.resources." + (limit(spec).isPresent() ? "limits" : "requests") + ".memory to "
                + quantity(enough) + ", use more workers, or lower buffer.memory, max.poll.records and the fetch sizes";
    }

    public static String quantity(long bytes) {
        return (bytes + ByteSizes.MIB - 1) / ByteSizes.MIB + "Mi";
    }

    static Optional<Notice> warning(RunPlan plan, BenchmarkSpec spec) {
        long needed = needed(plan).totalBytes();
        return limit(spec)
                .filter(limit -> limit < needed)
                .map(limit -> Notice.of(
                        Reason.MemoryTooSmall,
                        "workers.resources.limits.memory is " + quantity(limit) + ", and a worker needs "
                                + quantity(needed)
                                + " when its clients' buffers are full. Raise the limit, or use more workers"));
    }

    static void checkQuantities(BenchmarkSpec spec, FieldParser fields) {
        resources(spec)
                .ifPresent(resources -> new TreeMap<>(
                                Map.of("requests", resources.getRequests(), "limits", resources.getLimits()))
                        .forEach((kind, amounts) -> amounts.forEach((name, amount) -> {
                            if (!isQuantity(amount)) {
                                fields.refuse(
                                        "workers.resources." + kind + "." + name,
                                        String.valueOf(amount),
                                        "must be a quantity such as 500m, 2 or 1Gi");
                            }
                        })));
    }

    private WorkerMemory scaledTo(long total) {
        long usable = Math.max(total / 3, Math.min(total - JVM_OVERHEAD, total / 10 * 8));
        // One large fetch needs all its direct memory, while the heap is rarely as full as estimated.
        long inProportion = (long) ((double) usable * directBytes / (heapBytes + directBytes));
        long direct = Math.max(inProportion, Math.min(directBytes, usable / 4));
        return new WorkerMemory(Math.max(MIN_BYTES, usable - direct), Math.max(MIN_BYTES, direct));
    }

    private static Optional<Long> limit(BenchmarkSpec spec) {
        return amount(spec, ResourceRequirements::getLimits);
    }

    private static Optional<Long> amount(
            BenchmarkSpec spec, Function<ResourceRequirements, Map<String, Quantity>> kind) {
        return resources(spec)
                .map(kind)
                .map(amounts -> amounts.get("memory"))
                .map(memory -> memory.getNumericalAmount().longValue());
    }

    private static Optional<ResourceRequirements> resources(BenchmarkSpec spec) {
        return Optional.ofNullable(spec.workers()).map(WorkersSpec::resources);
    }

    private static boolean isQuantity(@Nullable Quantity amount) {
        try {
            return amount != null
                    && amount.toString().matches("[\\d.]{1,20}([a-zA-Z]{0,2}|[eE]\\d{1,2})")
                    && amount.getNumericalAmount().signum() >= 0;
        } catch (IllegalArgumentException | ArithmeticException e) {
            return false;
        }
    }
}
