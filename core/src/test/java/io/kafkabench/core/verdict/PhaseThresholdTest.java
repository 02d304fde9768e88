package io.kafkabench.core.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.Specs;
import io.kafkabench.core.merge.Reports;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkloadReport;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PhaseThresholdTest {
    private static final String PHASES =
            "warmup: 0s, producers: {rate: 100}, phases: [{name: calm, duration: 18s}, {name: peak, duration: 2s}], ";

    private static String latency(long millis) {
        Histogram histogram = Histograms.coarse();
        histogram.recordValueWithCount(1000 * millis, 100);
        return Histograms.encode(histogram);
    }

    private static Ending verdict(String rule, long peakCpuMillis) {
        Step step = Specs.step(PHASES + "thresholds: ['" + rule + "']");
        Reports worker =
                new Reports(step).acknowledged(0, 2000).received(0, 2000).latency(Duration.ofMillis(5), 2000);
        WorkerMetrics.Count hundred = new WorkerMetrics.Count(100, 100);
        worker.series = new TimeSeries(
                1,
                IntStream.range(0, 20)
                        .mapToObj(second -> new TimeSeries.Point(
                                hundred, hundred, 0, 0, 0, second < 18 ? 100 : peakCpuMillis, 0, 0, "", ""))
                        .toList());
        worker.lag = new Lag(700, 0, null, null);
        worker.phases = List.of(
                new WorkloadReport.PhaseMetrics(
                        new WorkerMetrics.Count(1800, 0),
                        new WorkerMetrics.Count(1800, 0),
                        1800L,
                        1800L,
                        3,
                        latency(5),
                        latency(5)),
                new WorkloadReport.PhaseMetrics(
                        new WorkerMetrics.Count(200, 0),
                        new WorkerMetrics.Count(200, 0),
                        200L,
                        200L,
                        700,
                        latency(300),
                        latency(300)));
        return StepEvaluator.evaluate(step, Reports.mergeStep(step, worker)).verdict();
    }

    @ParameterizedTest
    @CsvSource({
        "phases.calm.ackLatency.p99Ms < 50,100,Passed",
        "phases.peak.ackLatency.p99Ms < 50,100,Failed",
        "phases.peak.ackLatency.p99Ms < 50,2000,Inconclusive",
        "phases.calm.lag.peakRecords < 10,100,Passed",
        "phases.peak.lag.peakRecords < 10,100,Failed"
    })
    void aPhaseIsJudgedByItsOwnMetricsAndItsOwnCpu(String rule, long peakCpuMillis, Phase expected) {
        assertThat(verdict(rule, peakCpuMillis).phase()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        thresholds: [phases.peek.lag.peakRecords < 1]                   | not in spec.phases
        thresholds: [phases.peak.delivery.lost < 1]                     | not measured for each phase
        thresholds: [phases.peak.ackLatency.p99Ms < baseline]           | give a value
        thresholds: [phases.peak.ackLatency.p99ms < 1]                  | did you mean ackLatency.p99Ms
        phases: [{name: a, duration: 1s, rate: Unlimited, rampTo: 5}]   | needs a fixed rate
        phases: [{name: a, duration: 1s, rampTo: Unlimited}]            | phases[0].rampTo
        phases: [{name: a, duration: 9s, rampTo: 5}], producers: {burst: {rate: 9, duration: 1s, period: 2s}} | spec.producers.burst: cannot go with a phase that has rampTo
        """)
    void whatCannotWorkIsRefused(String yaml, String message) {
        assertThatThrownBy(() -> Specs.planner(yaml.startsWith("phases") ? yaml : PHASES + yaml)
                        .plan(0))
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining(message);
    }
}
