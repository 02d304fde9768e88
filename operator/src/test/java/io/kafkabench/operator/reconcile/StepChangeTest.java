package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.operator.sim.SimulatedCluster;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Protocol;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Tests how a run launches its workers, goes from one step to the next, and collects their final reports. */
class StepChangeTest {
    private static final String TWO_STEPS = "producers: {rate: 900}, repeat: 2";
    private final SimulatedCluster simulation = new SimulatedCluster();

    private Optional<Control> control() {
        return simulation.all(ConfigMap.class).stream()
                .filter(each -> each.getData().containsKey(ConfigMapKeys.CONTROL))
                .map(each -> Protocol.read(each.getData().get(ConfigMapKeys.CONTROL), Control.class))
                .findFirst();
    }

    private void untilSecondStep() {
        simulation.until(() -> control().filter(each -> each.stepIndex() == 1).isPresent());
    }

    @Test
    void aSingleWorkerRunsItsNextStepWhileTheOperatorIsDown() {
        simulation.apply("b", TWO_STEPS);
        untilSecondStep();
        assertThat(simulation.status("b").run().kafkaObjects().topics())
                .singleElement()
                .asString()
                .endsWith("-s1-t0");
        simulation.operatorRuns = false;
        simulation.ticks(600);
        assertThat(simulation.kafka.records).isEqualTo(2 * 4 * 900);
        simulation.operatorRuns = true;
        BenchmarkStatus status = simulation.finish("b");
        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Passed);
        assertThat(status.steps()).hasSize(2);
        assertThat(simulation.kafka.topics).isEmpty();
    }

    @Test
    void severalWorkersWaitForTheOperatorsStart() {
        simulation.apply("b", TWO_STEPS + ", workers: {count: 2}");
        untilSecondStep();
        simulation.operatorRuns = false;
        simulation.ticks(20);
        assertThat(simulation.kafka.records).isEqualTo(4 * 900);
    }

    @Test
    void aStoppedRunKeepsItsTopicsUntilAWorkerThatHasNotReportedTheStepHasClosed() {
        String spec = TWO_STEPS + ", workers: {count: 2}";
        simulation.apply("b", spec);
        untilSecondStep();
        simulation.workers.get(1).silent = true;
        simulation.until(() -> !simulation.kafka.topics.isEmpty());
        simulation.apply("b", spec + ", suspend: true");
        simulation.ticks(10);
        assertThat(simulation.kafka.topics).isNotEmpty();
        simulation.workers.get(1).silent = false;
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Cancelled);
        assertThat(simulation.kafka.topics).isEmpty();
    }

    @Test
    void aReportOfTheStepBeforeDoesNotShowThatTheTopicsAreDeleted() {
        simulation.apply("b", TWO_STEPS);
        untilSecondStep();
        simulation.kafka.topics.addAll(
                control().orElseThrow().step().objectsToDelete().topics());
        simulation.workers.get(0).exit(137, "Error", null);
        simulation.all(ConfigMap.class).stream()
                .filter(each -> each.getData().containsKey(ConfigMapKeys.CONTROL))
                .forEach(simulation::remove);
        assertThat(simulation.finish("b").reason()).isEqualTo("RunStateLost");
        assertThat(simulation.kafka.topics).isEmpty();
    }

    @Test
    void manyWorkersAreLaunchedInTurnAndAllTheirReportsCount() {
        simulation.apply("b", "producers: {rate: 900}, workers: {count: 45}");
        simulation.until(() -> !simulation.all(Job.class).isEmpty());
        assertThat(simulation.all(Job.class)).hasSize(20);
        simulation.until(() -> {
            assertThat(control().orElseThrow().finalReportsRead())
                    .isEqualTo(simulation.status("b").phase().isOutcome());
            return simulation.status("b").phase().isOutcome();
        });
        assertThat(simulation.finish("b").results().produce().records()).isEqualTo(4 * 900);
    }
}
