package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Phase;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.sim.SimulatedCluster;
import org.junit.jupiter.api.Test;

/** Tests which changes start a new run, and which do not. */
class IdentityTest {
    private final SimulatedCluster simulation = new SimulatedCluster();

    private int runs() {
        return simulation.finish("b").run().number();
    }

    @Test
    void theSameSpecTenTimesIsOneRunAndANewRerunOneMore() {
        for (int i = 0; i < 10; i++) {
            simulation.apply("b", "historyLimit: " + (i + 1));
            simulation.ticks(3);
        }
        assertThat(runs()).isEqualTo(1);
        simulation.apply("b", "rerun: again");
        assertThat(runs()).isEqualTo(2);
        assertThat(simulation.kafka.records).isEqualTo(8000);
    }

    @Test
    void anEditReplacesTheRunAndRevertingItStartsAnother() {
        simulation.apply("b", "duration: 30s");
        simulation.until(() -> simulation.kafka.records > 0);
        simulation.apply("b", "duration: 5s");
        simulation.until(() -> {
            BenchmarkStatus status = simulation.status("b");
            assertThat(status.phase())
                    .as("a gate never sees the old run's outcome")
                    .isNotEqualTo(Phase.Cancelled);
            return status.phase() == Phase.Passed;
        });
        simulation.apply("b", "duration: 30s");

        assertThat(simulation.finish("b").history())
                .extracting(HistoryEntry::reason)
                .containsExactly("ThresholdsMet", "ThresholdsMet", "SpecChanged");
        assertThat(simulation.kafka.runsOverlapped()).isFalse();
    }

    @Test
    void suspendingStopsARunAndResumingStartsAnother() {
        simulation.apply("b", "suspend: true");
        simulation.ticks(5);
        assertThat(simulation.status("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Pending, "Suspended");
        simulation.apply("b", "");
        simulation.until(() -> simulation.kafka.records > 0);
        simulation.apply("b", "suspend: true");
        assertThat(simulation.finish("b"))
                .extracting(BenchmarkStatus::phase, status -> status.results().partial())
                .containsExactly(Phase.Cancelled, true);
        simulation.apply("b", "");
        assertThat(runs()).isEqualTo(2);
        simulation.apply("b", "suspend: true");
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Passed);
        simulation.apply("b", "");
        assertThat(runs()).isEqualTo(2);
    }

    @Test
    void deletingFinishedJobsCausesNoRerunAndNoWrites() {
        simulation.apply("b", "");
        simulation.finish("b");
        simulation.all(Job.class).forEach(simulation::remove);
        int writes = simulation.writes;
        simulation.ticks(30);
        assertThat(simulation.writes).isEqualTo(writes);
    }

    @Test
    void aRecreatedBenchmarkSharesNothingWithItsPredecessor() {
        simulation.apply("b", "");
        String first = simulation.finish("b").run().id();
        simulation.remove(simulation.all(StoredBenchmark.class).get(0));
        simulation.apply("b", "producers: {rate: 7}");
        BenchmarkStatus second = simulation.finish("b");
        assertThat(second.run().id()).isNotEqualTo(first);
        assertThat(second.results().produce().records()).isEqualTo(28);
        assertThat(second.history()).hasSize(1);
    }

    @Test
    void aBadSpecIsAnErrorBeforeAnyPodAndFixingItStartsARun() {
        simulation.apply("b", "schedule: nightly");
        assertThat(simulation.finish("b").message()).startsWith("spec.schedule: \"nightly\" must be five cron fields");
        simulation.ticks(5);
        assertThat(simulation.workers).isEmpty();
        simulation.apply("b", "schedule: '@daily'");
        assertThat(simulation.finish("b"))
                .extracting(BenchmarkStatus::phase, status -> status.run().number())
                .containsExactly(Phase.Passed, 2);
    }
}
