package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestRun;
import java.util.List;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Tests producers that do not wake for each record. These tests run alone. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
class SendDelayIT {
    @EachEngine
    void theSendDelayIsWhatSeparatesTheTwoAckLatencies(String engine) {
        Results results = new TestRun("engine: " + engine
                        + ", records: {size: 20}, producers: {rate: 20000}, consumers: {groups: 0}, warmup: 1s")
                .passed();
        double difference =
                results.ackLatency().meanMs() - results.ackLatencyFromSend().meanMs();

        assertThat(results.produce().records()).isEqualTo(20_000);
        // The Client engine wakes every 0.7 ms, and records a group of records at its longest delay.
        assertThat(results.sendDelay().meanMs())
                .isGreaterThan(engine.equals("Client") ? 0.3 : 0)
                .isCloseTo(difference, within(0.1 + difference / 10));
    }

    @EachEngine
    void aCancelledProducerStillSendsWhatItHadLeftForItsBatch(String engine) {
        TestRun run = new TestRun(
                "engine: " + engine
                        + ", records: {size: 20}, producers: {rate: 200, config: {linger.ms: 1900}}, consumers: {groups: 0}, duration: 60s");
        Produce produce =
                run.midWindow(status -> run.cancel()).status().results().produce();

        assertThat(produce.records()).isPositive();
        assertThat(List.of(produce.unsent(), produce.failed())).containsOnly(0L);
    }
}
