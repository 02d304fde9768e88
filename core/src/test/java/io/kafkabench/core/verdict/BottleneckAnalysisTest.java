package io.kafkabench.core.verdict;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.core.Specs;
import io.kafkabench.core.merge.Reports;
import io.kafkabench.core.plan.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the rules that a small machine cannot cause, and the conflicts, on the metrics that such clusters give. */
class BottleneckAnalysisTest {
    private static Bottleneck of(int acknowledged, String... brokers) {
        Step step = Specs.step("producers: {rate: 100}, duration: 10s");
        Reports worker = new Reports(step)
                .acknowledged(0, acknowledged)
                .received(0, acknowledged)
                .latency(Duration.ofMillis(5), acknowledged);
        worker.scraped = IntStream.range(0, brokers.length)
                .mapToObj(id -> new BrokerResult(
                        id,
                        Arrays.stream(brokers[id].split(" "))
                                .collect(Collectors.toMap(
                                        pair -> pair.split("=", -1)[0],
                                        pair -> Double.valueOf(pair.split("=", -1)[1]))),
                        null,
                        List.<BrokerResult.Sample>of()))
                .toList();
        return StepEvaluator.evaluate(step, Reports.mergeStep(step, worker)).bottleneck();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "diskBusy=0.99 ioWait=0.3 diskIops=3000 diskBytesPerSecond=1e8 requestHandlerIdle=0.05 | Disk | 3,000 IOPS",
                "networkBusy=0.95 networkThreadIdle=0.1 | Network | 95%",
                "networkThreadIdle=0.1 | NetworkThreads | num.network.threads",
                "cpuCores=3.9 nodeCpuCores=4 nodeCpuBusy=0.99 requestHandlerIdle=0.1 | BrokerCpu | 3.9 cores",
                "diskBusy=1 ioWait=0.01 requestHandlerIdle=0.9 | Unknown | nothing that was measured",
                "cpuCores=0.2 nodeCpuCores=4 nodeCpuBusy=0.99 | Unknown | spec.monitoring",
                "networkBusy=0.95 cpuThrottledShare=0.9 | Unknown | conflicts"
            })
    void namesTheKindThatTheEvidenceShows(String metrics, BottleneckKind kind, String message) {
        Bottleneck found = of(500, "requestHandlerIdle=0.9", metrics);
        assertThat(found.kind()).isEqualTo(kind);
        assertThat(found.broker()).isEqualTo(kind == BottleneckKind.Unknown ? null : 1);
        assertThat(found.message())
                .startsWith("The producers reached 50 of 100 records/s")
                .contains(message);
    }

    @Test
    void rulesThatNameDifferentBrokersConflict() {
        assertThat(of(500, "requestHandlerIdle=0.1", "networkBusy=0.95").message())
                .contains("conflicts");
    }

    @Test
    void aSlowLeaderIsNamedOnlyIfItsFollowersAreKnownToBeQuick() {
        assertThat(of(500, "ackFromSendMeanMs=5", "ackFromSendMeanMs=300").kind())
                .isEqualTo(BottleneckKind.Unknown);
        assertThat(of(500, "ackFromSendMeanMs=5", "ackFromSendMeanMs=300 produceRemoteMs=2")
                        .kind())
                .isEqualTo(BottleneckKind.SlowBroker);
    }

    @Test
    void aBusyBrokerThatCarriesTheLoadIsNoBottleneck() {
        assertThat(of(1000, "networkBusy=0.99").kind()).isEqualTo(BottleneckKind.None);
    }

    @Test
    void theManualShowsTheRules() throws IOException {
        assertThat(Files.readString(Path.of("../docs/bottlenecks.md")))
                .contains(BottleneckRules.ALL.stream()
                                .map(rule -> "| " + rule.kind() + " | " + rule.condition() + " |\n")
                                .collect(joining())
                        + "| Generator |");
    }
}
