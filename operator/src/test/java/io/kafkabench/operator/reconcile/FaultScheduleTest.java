package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.sim.World;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The operator crashes, loses writes and reads stale caches, by a thousand seeded schedules. */
class FaultScheduleTest {
    private static World troubled(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        World world = new World();
        double failing = random.nextDouble() * 0.25;
        // The first schedules fail exactly one write, each in turn, both ways.
        IntPredicate fails = write -> seed < 80 ? write == seed / 2 : random.nextDouble() < failing;
        BooleanSupplier lands = () -> seed < 80 ? seed % 2 == 0 : random.nextBoolean();
        world.mishaps = write -> !fails.test(write)
                ? World.Mishap.None
                : lands.getAsBoolean() ? World.Mishap.AnswerLost : World.Mishap.Fails;
        int lag = random.nextInt(3) * 4;
        world.staleness = () -> random.nextInt(3) == 0 ? random.nextInt(lag + 1) : 0;
        return world;
    }

    @Test
    void everyRunEndsWithTheSameCountAndOnePodAWorker() {
        for (int seed = 0; seed < 1000; seed++) {
            World world = troubled(seed);
            world.apply("b", "workers: {count: 2}, duration: 2s");
            BenchmarkStatus status = world.finish("b");
            world.staleness = new Random(seed).ints(0, 30).iterator()::nextInt;
            world.ticks(3);

            assertThat(status.phase()).as("seed %d: %s", seed, status.message()).isEqualTo(Phase.Passed);
            assertThat(List.of(status.results().produce().records(), world.kafka.records))
                    .as("seed %d", seed)
                    .containsOnly(2000L);
            assertThat(world.workers).as("seed %d", seed).hasSize(2);
            assertThat(world.status("b").run().number()).as("seed %d", seed).isEqualTo(1);
            assertThat(world.kafka.topics).as("seed %d", seed).isEmpty();
            assertThat(world.all(Role.class)).as("seed %d", seed).isEmpty();
        }
    }

    @Test
    void noStepOfASweepIsRepeatedOrSkipped() {
        for (int seed = 0; seed < 120; seed++) {
            World world = troubled(seed);
            world.apply("b", "duration: 1s, sweep: [{field: producers.rate, values: [1, 10, 100]}]");
            assertThat(world.finish("b").steps())
                    .as("seed %d", seed)
                    .extracting(step -> step.results().produce().recordsPerSecond())
                    .containsExactly(1.0, 10.0, 100.0);
            assertThat(world.kafka.records).as("seed %d", seed).isEqualTo(111);
        }
    }

    @Test
    void aDeletionAtAnyMomentLeavesNothing() {
        for (int seed = 0; seed < 120; seed++) {
            World world = troubled(seed);
            world.apply("b", "workers: {count: 2}");
            world.ticks(seed % 20);
            world.delete("b", seed % 3 == 0);
            world.until(() -> world.all(StoredBenchmark.class).isEmpty());
            assertThat(world.kafka.topics).as("seed %d", seed).isEmpty();
            assertThat(Stream.of(Job.class, ConfigMap.class, Role.class).flatMap(type -> world.all(type).stream()))
                    .as("seed %d", seed)
                    .isEmpty();
        }
    }
}
