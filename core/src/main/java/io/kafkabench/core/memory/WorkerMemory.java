package io.kafkabench.core.memory;

import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.WorkersSpec;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.RunPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sizes a worker JVM's heap and direct memory: what the plan needs, within what {@code workers.resources} allows.
 *
 * @param youngBytes the young generation of a throughput collector, or 0 to leave the collector to the JVM
 */
public record WorkerMemory(long heapBytes, long directBytes, long youngBytes) {
    /** This covers the JVM's code, classes and threads, and the codecs' native buffers. */
    private static final long JVM_OVERHEAD = 208 * ByteSizes.MIB;

    private static final long MIN_BYTES = 16 * ByteSizes.MIB;

    /** The cap on direct memory only makes the JVM free unused buffers, so it is set higher than the estimate. */
    private static final int DIRECT_HEADROOM = 2;

    /** A user's own choice of collector or heap would conflict with ours, and the JVM would not start. */
    private static final Pattern OWN_TUNING = Pattern.compile("GC\\b|-Xm[xsn]|(Heap|New)Size|Ratio|RAM|@|OptionsFile");

    public WorkerMemory(long heapBytes, long directBytes) {
        this(heapBytes, directBytes, 0);
    }

    private static WorkerMemory needed(RunPlan plan) {
        return new WorkerMemory(plan.memory().heapBytes(), plan.memory().directBytes());
    }

    /** Returns the memory that a worker gets unless the spec says otherwise. */
    public static WorkerMemory preferred(RunPlan plan) {
        return withSpareHeap(plan, Long.MAX_VALUE);
    }

    private static WorkerMemory withSpareHeap(RunPlan plan, long availableBytes) {
        WorkerMemory needed = needed(plan);
        long spare = Math.min(plan.memory().spareHeapBytes(), availableBytes - needed.totalBytes());
        return new WorkerMemory(needed.heapBytes + Math.max(0, spare), needed.directBytes);
    }

    /** Scales the memory to the pod's limit, if it has one. Otherwise a request sets it, but not below what is needed. */
    public static WorkerMemory of(RunPlan plan, BenchmarkSpec spec) {
        return of(plan, spec, Long.MAX_VALUE);
    }

    /** Where the spec sets no memory, the worker gets only as much spare heap as fits in {@code availableBytes}. */
    public static WorkerMemory of(RunPlan plan, BenchmarkSpec spec, long availableBytes) {
        WorkerMemory needed = needed(plan);
        WorkerMemory given = limit(spec)
                .map(needed::scaledTo)
                .or(() -> amount(spec, ResourceRequirements::getRequests)
                        .map(needed::scaledTo)
                        .map(scaled -> scaled.heapBytes > needed.heapBytes ? scaled : needed))
                .orElseGet(() -> withSpareHeap(plan, availableBytes));
        long young = Math.max(
                given.heapBytes / 3, Math.min(given.heapBytes - needed.heapBytes, MemoryEstimate.MAX_SPARE_HEAP));
        return new WorkerMemory(
                given.heapBytes, given.directBytes, plan.memory().flatOut() ? young : 0);
    }

    /** Returns the memory of the whole process. */
    public long totalBytes() {
        return heapBytes + directBytes + JVM_OVERHEAD;
    }

    /** {@code ownOptions} are the JVM options that the user has set for the worker. */
    public List<String> jvmOptions(boolean severalCpus, String ownOptions) {
        List<String> options = new ArrayList<>(List.of(
                "-Xmx" + heapBytes / ByteSizes.MIB + "m",
                "-XX:MaxDirectMemorySize=" + DIRECT_HEADROOM * directBytes / ByteSizes.MIB + "m"));
        if (OWN_TUNING.matcher(ownOptions).find()) {
            return options;
        }
        // The collector would otherwise shrink the heap when it can, and then pause the load several times as often.
        options.add("-Xms" + heapBytes / ByteSizes.MIB + "m");
        if (youngBytes > 0) {
            options.addAll(List.of(
                    severalCpus ? "-XX:+UseParallelGC" : "-XX:+UseSerialGC",
                    "-Xmn" + youngBytes / ByteSizes.MIB + "m",
                    // Each survivor space then holds all that is in flight.
                    "-XX:SurvivorRatio=" + (MemoryEstimate.SPARE_PER_BYTE_IN_FLIGHT - 2)));
        }
        return options;
    }

    public static boolean holdsJvmOptions(String environmentVariable) {
        return environmentVariable.matches("JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS|_JAVA_OPTIONS");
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

    public static Optional<Finding> warning(RunPlan plan, BenchmarkSpec spec) {
        long needed = needed(plan).totalBytes();
        return limit(spec)
                .filter(limit -> limit < needed)
                .map(limit -> new Finding(
                        Reason.MemoryTooSmall,
                        "workers.resources.limits.memory is " + quantity(limit) + ", and a worker needs "
                                + quantity(needed)
                                + " when its clients' buffers are full",
                        "Raise the limit, or use more workers"));
    }

    public static void checkQuantities(BenchmarkSpec spec, FieldParser fields) {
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
