package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Phase;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.sim.World;
import org.junit.jupiter.api.Test;

/** What makes a run, and what does not. */
class IdentityTest {
    private final World world = new World();

    private int runs() {
        return world.finish("b").run().number();
    }

    @Test
    void theSameSpecTenTimesIsOneRunAndANewRerunOneMore() {
        for (int i = 0; i < 10; i++) {
            world.apply("b", "historyLimit: " + (i + 1));
            world.ticks(3);
        }
        assertThat(runs()).isEqualTo(1);
        world.apply("b", "rerun: again");
        assertThat(runs()).isEqualTo(2);
        assertThat(world.kafka.records).isEqualTo(8000);
    }

    @Test
    void anEditCancelsThenStartsAnewAndItsRevertRunsOnceMore() {
        world.apply("b", "duration: 30s");
        world.until(() -> world.kafka.records > 0);
        world.apply("b", "duration: 5s");
        world.until(() -> {
            BenchmarkStatus status = world.status("b");
            assertThat(status.phase())
                    .as("a gate never sees the old run's outcome")
                    .isNotEqualTo(Phase.Cancelled);
            return status.phase() == Phase.Passed;
        });
        world.apply("b", "duration: 30s");

        assertThat(world.finish("b").history())
                .extracting(HistoryEntry::reason)
                .containsExactly("ThresholdsMet", "ThresholdsMet", "SpecChanged");
        assertThat(world.kafka.runsOverlapped()).isFalse();
    }

    @Test
    void suspendingStopsARunAndResumingStartsAnother() {
        world.apply("b", "suspend: true");
        world.ticks(5);
        assertThat(world.status("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Pending, "Suspended");
        world.apply("b", "");
        world.until(() -> world.kafka.records > 0);
        world.apply("b", "suspend: true");
        assertThat(world.finish("b"))
                .extracting(BenchmarkStatus::phase, status -> status.results().partial())
                .containsExactly(Phase.Cancelled, true);
        world.apply("b", "");
        assertThat(runs()).isEqualTo(2);
        world.apply("b", "suspend: true");
        assertThat(world.finish("b").phase()).isEqualTo(Phase.Passed);
        world.apply("b", "");
        assertThat(runs()).isEqualTo(2);
    }

    @Test
    void deletingFinishedJobsRerunsNothingAndRestWritesNothing() {
        world.apply("b", "");
        world.finish("b");
        world.all(Job.class).forEach(world::remove);
        int writes = world.writes;
        world.ticks(30);
        assertThat(world.writes).isEqualTo(writes);
    }

    @Test
    void aBenchmarkMadeAgainSharesNothingWithItsPredecessor() {
        world.apply("b", "");
        String first = world.finish("b").run().id();
        world.remove(world.all(StoredBenchmark.class).get(0));
        world.apply("b", "producers: {rate: 7}");
        BenchmarkStatus second = world.finish("b");
        assertThat(second.run().id()).isNotEqualTo(first);
        assertThat(second.results().produce().records()).isEqualTo(28);
        assertThat(second.history()).hasSize(1);
    }

    @Test
    void aBadSpecIsAnErrorBeforeAnyPodAndMendingItRuns() {
        world.apply("b", "schedule: nightly");
        assertThat(world.finish("b").message()).startsWith("spec.schedule: \"nightly\" must be five cron fields");
        world.ticks(5);
        assertThat(world.workers).isEmpty();
        world.apply("b", "schedule: '@daily'");
        assertThat(world.finish("b"))
                .extracting(BenchmarkStatus::phase, status -> status.run().number())
                .containsExactly(Phase.Passed, 2);
    }
}
