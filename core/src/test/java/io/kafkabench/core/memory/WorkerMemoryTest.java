package io.kafkabench.core.memory;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.core.Specs;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.protocol.plan.RunPlan;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkerMemoryTest {
    @Test
    void manyLightWorkloadsNeedNoMoreThanTheyCouldEverWrite() {
        String workloads = IntStream.range(0, 50)
                .mapToObj(i -> "{name: w" + i + ", producers: {rate: 10}}")
                .collect(Collectors.joining(", ", "workloads: [", "]"));

        assertThat(Specs.planner(workloads).plan(0).memory().heapBytes()).isLessThan(1L << 30);
    }

    private static final String FLAT_OUT = "records: {size: 100}, producers: {rate: Unlimited}";
    private static final long MIB = 1 << 20;

    private static WorkerMemory memory(String yaml) {
        return WorkerMemory.of(Specs.planner(yaml).plan(0), SpecReader.read(Specs.json(yaml)));
    }

    private static long heap(String records) {
        return Specs.planner("engine: Batch, consumers: {groups: 0}, records: {size: 1000, " + records + "}")
                .plan(0)
                .memory()
                .heapBytes();
    }

    @Test
    void aLightLoadLeavesTheCollectorToTheJvm() {
        assertThat(memory("").jvmOptions(true, "")).noneMatch(option -> option.contains("GC"));
    }

    @Test
    void theHeapNeverShrinks() {
        assertThat(memory("").jvmOptions(true, "")).contains("-Xms" + memory("").heapBytes() / MIB + "m");
    }

    @Test
    void aFlatOutLoadGetsAThroughputCollectorThatSuitsItsCores() {
        assertThat(memory(FLAT_OUT).jvmOptions(true, "")).contains("-XX:+UseParallelGC");
        assertThat(memory(FLAT_OUT).jvmOptions(false, "-Dname=value")).contains("-XX:+UseSerialGC");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-XX:+UseZGC", "-Dname=value -XX:+UseG1GC", "-Xmx200m", "-XX:MaxRAMPercentage=50", "@options"})
    void aUsersOwnTuningIsNotContradicted(String own) {
        List<String> options = memory(FLAT_OUT).jvmOptions(true, own);
        assertThat(options).noneMatch(option -> option.matches(".*GC|-Xm[sn].*"));
    }

    @ParameterizedTest
    @ValueSource(ints = {300, 512, 1024, 8192})
    void aFlatOutWorkerStaysWithinItsLimit(int mebibytes) {
        WorkerMemory memory = memory(FLAT_OUT + ", workers: {resources: {limits: {memory: " + mebibytes + "Mi}}}");
        assertThat(memory.heapBytes() + memory.directBytes()).isLessThanOrEqualTo(mebibytes * MIB * 8 / 10);
        assertThat(memory.youngBytes()).isPositive().isLessThan(memory.heapBytes());
    }

    @Test
    void theOldGenerationHoldsALargeSampleAndItsCopy() {
        WorkerMemory memory = memory(
                "engine: Batch, consumers: {groups: 0}, producers: {rate: Unlimited}, records: {sample: {topic: t, maxBytes: 256MiB}}");
        assertThat(memory.youngBytes()).isPositive();
        assertThat(memory.heapBytes() - memory.youngBytes()).isGreaterThan((2 * 256 + 32) * MIB);
    }

    @Test
    void spareHeapShrinksToTheMemoryOfTheMachine() {
        RunPlan plan = Specs.planner(FLAT_OUT).plan(0);
        BenchmarkSpec spec = SpecReader.read(Specs.json(FLAT_OUT));
        long preferred = memory(FLAT_OUT).totalBytes();

        assertThat(WorkerMemory.of(plan, spec, 2 * preferred).totalBytes()).isEqualTo(preferred);
        assertThat(WorkerMemory.of(plan, spec, preferred - 100 * MIB).totalBytes())
                .isEqualTo(preferred - 100 * MIB);
        assertThat(WorkerMemory.of(plan, spec, MIB).heapBytes())
                .isEqualTo(plan.memory().heapBytes());
    }

    @Test
    void noRequestGivesLessHeapThanThePlanNeeds() {
        String load = "producers: {config: {buffer.memory: 2000000000}}, records: {size: 10KiB}";
        long needed = memory(load).totalBytes();
        for (long request : List.of(needed / 2, needed + 50 * MIB, 2 * needed)) {
            assertThat(memory(load + ", workers: {resources: {requests: {memory: '" + request + "'}}}")
                            .heapBytes())
                    .isGreaterThanOrEqualTo(memory(load).heapBytes());
        }
    }

    @Test
    void theHeapHoldsEveryKeyAndThePoolOfHeaders() {
        String keys = "keys: {distribution: Uniform, size: 96, count: %d}";
        // Each key also has a hash of four bytes. A plan's heap is rounded to whole MiB.
        assertThat(heap(keys.formatted(500_000)) - heap(keys.formatted(100_000)))
                .isBetween(40_000_000 - MIB, 40_000_000 + MIB);
        // With the 32 MiB of values, a million keys pass 96 MiB, and half of the excess is added for the young
        // generation.
        long more = 90_000_000 + (100_000_000 - 64 * MIB) / 2;
        assertThat(heap(keys.formatted(1_000_000)) - heap(keys.formatted(100_000)))
                .isBetween(more - MIB, more + MIB);
        assertThat(heap("headers: [{name: trace, size: 1}]") - heap("")).isBetween(15 * MIB, 17 * MIB);
    }
}
