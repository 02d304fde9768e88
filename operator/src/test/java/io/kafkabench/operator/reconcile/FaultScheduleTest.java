package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.sim.SimulatedCluster;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Tests runs in which the operator crashes, loses writes and reads stale caches, with up to a thousand seeds. */
class FaultScheduleTest {
    private static SimulatedCluster withFaults(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        SimulatedCluster simulation = new SimulatedCluster();
        double failing = random.nextDouble() * 0.25;
        // The first 80 seeds each fail exactly one write, once before and once after it takes effect.
        IntPredicate fails = write -> seed < 80 ? write == seed / 2 : random.nextDouble() < failing;
        BooleanSupplier lands = () -> seed < 80 ? seed % 2 == 0 : random.nextBoolean();
        simulation.injectedFaults = write -> !fails.test(write)
                ? SimulatedCluster.InjectedFault.None
                : lands.getAsBoolean()
                        ? SimulatedCluster.InjectedFault.ResponseLost
                        : SimulatedCluster.InjectedFault.Fails;
        int lag = random.nextInt(3) * 4;
        simulation.staleness = () -> random.nextInt(3) == 0 ? random.nextInt(lag + 1) : 0;
        return simulation;
    }

    @Test
    @Tag("slow")
    void everyRunEndsWithTheSameCountAndOnePodPerWorker() {
        for (int seed = 0; seed < 1000; seed++) {
            SimulatedCluster simulation = withFaults(seed);
            simulation.apply("b", "workers: {count: 2}, duration: 2s");
            BenchmarkStatus status = simulation.finish("b");
            simulation.staleness = new Random(seed).ints(0, 30).iterator()::nextInt;
            simulation.ticks(3);

            assertThat(status.phase()).as("seed %d: %s", seed, status.message()).isEqualTo(Phase.Passed);
            assertThat(List.of(status.results().produce().records(), simulation.kafka.records))
                    .as("seed %d", seed)
                    .containsOnly(2000L);
            assertThat(simulation.workers).as("seed %d", seed).hasSize(2);
            assertThat(simulation.status("b").run().number())
                    .as("seed %d", seed)
                    .isEqualTo(1);
            assertThat(simulation.kafka.topics).as("seed %d", seed).isEmpty();
            assertThat(simulation.all(Role.class)).as("seed %d", seed).isEmpty();
        }
    }

    @Test
    @Tag("slow")
    void noStepOfASweepIsRepeatedOrSkipped() {
        for (int seed = 0; seed < 120; seed++) {
            SimulatedCluster simulation = withFaults(seed);
            simulation.apply("b", "duration: 1s, sweep: [{field: producers.rate, values: [1, 10, 100]}]");
            assertThat(simulation.finish("b").steps())
                    .as("seed %d", seed)
                    .extracting(step -> step.results().produce().recordsPerSecond())
                    .containsExactly(1.0, 10.0, 100.0);
            assertThat(simulation.kafka.records).as("seed %d", seed).isEqualTo(111);
        }
    }

    @Test
    void aDeletionAtAnyMomentLeavesNothing() {
        for (int seed = 0; seed < 120; seed++) {
            SimulatedCluster simulation = withFaults(seed);
            simulation.apply("b", "workers: {count: 2}");
            simulation.ticks(seed % 20);
            simulation.delete("b", seed % 3 == 0);
            simulation.until(() -> simulation.all(StoredBenchmark.class).isEmpty());
            assertThat(simulation.kafka.topics).as("seed %d", seed).isEmpty();
            assertThat(Stream.of(Job.class, ConfigMap.class, Role.class).flatMap(type -> simulation.all(type).stream()))
                    .as("seed %d", seed)
                    .isEmpty();
        }
    }
}
