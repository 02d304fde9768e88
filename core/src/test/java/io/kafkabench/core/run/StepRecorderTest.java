package io.kafkabench.core.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.Specs;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.Control;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepRecorderTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "producers: {count: 1}",
                "workloads: [{name: a, producers: {rate: 100}}, {name: b, producers: {rate: 600}}]"
            })
    void aStepThatAnEarlierReleaseBeganIsRecordedAtTheRateThatItRan(String load) throws Exception {
        RunPlanner planner = Specs.planner(load + ", search: {minRate: 100, maxRate: 20000}");
        Control.FinishedStep first = Documents.JSON.readValue(
                "{\"combination\": 0, \"rate\": 20000, \"carried\": 2000, \"phase\": \"Failed\", \"results\": {}}",
                Control.FinishedStep.class);
        assertThat(first.phase()).isEqualTo(Phase.Failed);
        assertThat(planner.next(List.of(first)).orElseThrow().searchRate()).isEqualTo(1956);

        Control control = Control.first(
                        planner.json(),
                        planner.plan(1),
                        planner.step(0, 0, 20_000.0).plan().stored(),
                        false)
                .next(List.of(first), planner.step(1, 0, 1234.0).plan().stored(), false);
        Step running = StepRecorder.running(planner, control);
        assertThat(running.searchRate()).isEqualTo(1234);
        assertThat(running.name()).isEqualTo("rate=1234");
    }
}
