package io.kafkabench.cli.local;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.cli.compare.Comparison;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.output.CsvFormat;
import io.kafkabench.cli.output.HistogramLogFormat;
import io.kafkabench.cli.output.TextFormat;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Runs several workloads together on the real broker. */
@Isolated
class MixedLoadIT {
    private static Results of(BenchmarkStatus status, String name) {
        return status.workloads().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow()
                .results();
    }

    @EachEngine
    void eachWorkloadHasItsOwnLoadTimesAndProof(String engine) {
        RunResult result = new TestRun(
                        "engine: " + engine + ", workers: {count: 2}, warmup: 1s, duration: 5s, workloads: ["
                                + "{name: orders, records: {size: 100}, producers: {rate: 200}, consumers: {groups: 2}},"
                                + " {name: bulk, startAfter: 1s, duration: 2s, topic: {keep: true}, records: {size: 2000}, producers: {rate: 1MB/s, count: 1}, consumers: {groups: 0}},"
                                + " {name: replay, startAfter: 3s, topic: {of: orders}}], thresholds: [workloads.orders.endToEndLatency.p99Ms < 5s, workloads.bulk.produce.records == 1000]")
                .result();
        BenchmarkStatus status = result.status();

        TestRun.assertEnded(status, Phase.Passed, "ThresholdsMet");
        assertThat(List.of(
                        of(status, "orders").produce().records(),
                        of(status, "orders").consume().records(),
                        of(status, "replay").consume().records()))
                .containsExactly(1000L, 2000L, 1000L);
        assertThat(of(status, "replay").delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
        assertThat(of(status, "replay").endToEndLatency()).isNull();
        assertThat(of(status, "replay").lag().peakRecords())
                .as("4 s of records were waiting")
                .isBetween(700L, 1000L);
        assertThat(List.of(
                        status.results().produce().records(),
                        status.results().produce().bytes(),
                        status.results().consume().records()))
                .containsExactly(2000L, 2_100_000L, 3000L);
        assertThat(status.results().produce().targetRecordsPerSecond()).isEqualTo(400);
        assertThat(result.steps().get(0).series())
                .extracting(StepResult.Sample::targetRecordsPerSecond)
                .startsWith(200.0, 200.0, 700.0, 700.0, 200.0, 200.0);
        long opened = status.results().window().startTime().toEpochMilli();
        assertThat(TestKafka.get()
                        .log(result.steps()
                                .get(0)
                                .plan()
                                .workload(1)
                                .json()
                                .at("/topics/names/0")
                                .asText()))
                .hasSize(1000)
                .allSatisfy(record -> assertThat(record.timestamp() - opened).isBetween(990L, 4000L));
        assertThat(TextFormat.render(result)).containsPattern("\nbulk +2 ");
        assertThat(CsvFormat.render(result).lines())
                .hasSize(5)
                .last()
                .asString()
                .contains(",replay,");
        assertThat(HistogramLogFormat.render(result)).contains("Tag=step1.bulk.ackLatency");
        assertThat(HtmlReport.render(result)).contains("End to end p99 by workload");
    }

    @Test
    void aBacklogACountAndARampRunSideBySide() {
        BenchmarkStatus status = new TestRun(
                        "workers: {count: 2}, duration: 20s, workloads: [{name: backlog, backlog: {records: 700}}, {name: counted, producers: {records: 300}},"
                                + " {name: ramp, phases: [{name: flat, duration: 1s, rate: 100}, {name: up, duration: 2s, rate: 100, rampTo: 300}]}, {name: glance, startAfter: 1s, duration: 1s, topic: {of: ramp}}],"
                                + " thresholds: [workloads.ramp.phases.up.produce.records == 400]")
                .status();

        TestRun.assertEnded(status, Phase.Passed, "ThresholdsMet");
        assertThat(status.message()).doesNotContain("never read");
        assertThat(Stream.of("backlog", "counted", "ramp")
                        .map(name -> of(status, name).consume().records()))
                .containsExactly(700L, 300L, 500L);
        assertThat(of(status, "glance").consume().records()).isBetween(1L, 499L);
        assertThat(status.results().window().seconds()).isBetween(3.0, 10.0);
    }

    @Test
    void oneWorkloadThatFallsShortKeepsTheRunFromPassing() {
        BenchmarkStatus cut = new TestRun(
                        "duration: 1s, workloads: [{name: fine}, {name: late, producers: {rate: 10, records: 500}}]")
                .status();
        BenchmarkStatus lost = new TestRun(
                        "duration: 3s, workloads: [{name: fine}, {name: slow, topic: {partitions: 1}, producers: {rate: 200}, consumers: {processingTime: 20ms}}], drainTimeout: 1s,"
                                + " thresholds: [workloads.fine.delivery.unread <= 0, endToEndLatency.p50Ms < 1m]")
                .status();

        TestRun.assertEnded(cut, Phase.Inconclusive, "DeadlineReached");
        assertThat(cut.message()).startsWith("Workload late: ");
        TestRun.assertEnded(lost, Phase.Failed, "ThresholdsMissed");
        assertThat(lost.message()).contains("records were never read");
        assertThat(lost.bottleneck().message()).startsWith("Workload ");
    }

    @Test
    @Tag("full")
    void aSearchVariesOneWorkloadWhileTheOtherHoldsSteady() {
        RunResult result = new TestRun(
                        "duration: 3s, drainTimeout: 1s, warmup: 1s, search: {workload: slow, minRate: 100, maxRate: 400, precisionPercent: 50},"
                                + " workloads: [{name: steady, producers: {rate: 50}}, {name: slow, records: {size: 100}, consumers: {processingTime: 5ms}}]")
                .result();

        assertThat(result.status().capacity().recordsPerSecond())
                .as("one consumer handles 200 a second")
                .isBetween(100.0, 205.0);
        assertThat(result.status().capacity().bytesPerSecond()).isBetween(9000.0, 21_000.0);
        assertThat(result.status().capacity().limitedBy()).startsWith("Workload slow: ");
        assertThat(result.steps())
                .allSatisfy(step -> assertThat(
                                step.workloads().get(0).results().produce().targetRecordsPerSecond())
                        .isEqualTo(50));
    }

    @Test
    void repeatsAndSweepsKeepTheWorkloadsApart() {
        RunResult result = new TestRun(
                        "engine: Batch, repeat: 2, phases: [{name: p, duration: 1s}, {name: q, duration: 1s, rate: 600}], sweep: [{field: workloads.b.producers.rate, values: [100, 200]}],"
                                + " workloads: [{name: a, producers: {rate: 100}}, {name: b}], thresholds: [phases.q.produce.records == 600, workloads.a.produce.failed <= 0]")
                .result();

        TestRun.assertEnded(result.status(), Phase.Passed, "ThresholdsMet");
        assertThat(result.combinations())
                .extracting(each -> each.workloads().stream()
                        .map(workload -> workload.results().produce().records())
                        .toList())
                .containsExactly(List.of(800L, 800L), List.of(600L, 1200L));
        assertThat(result.combinations().get(0).thresholds())
                .extracting(ThresholdResult::rule)
                .contains("workloads.b.produce.failed <= 0");
        assertThat(new Comparison(List.of(result, result)).tables().get(1).text())
                .containsPattern("workloads.b.ackLatency.p99Ms .* 0% \\(-");
    }

    @Test
    @Tag("full")
    void fiftyWorkloadsFitTheStatusAndTheResult() {
        RunResult result = new TestRun("engine: Batch, duration: 3s, workloads: ["
                        + IntStream.range(0, 50)
                                .mapToObj(i ->
                                        "{name: a-name-of-all-32-characters-%04d, topic: {partitions: 1}, records: {size: 50}, producers: {rate: 20, config: {buffer.memory: 100000}}}"
                                                .formatted(i))
                                .collect(joining(", "))
                        + "]")
                .result();

        TestRun.assertEnded(result.status(), Phase.Passed, "ThresholdsMet");
        assertThat(result.status().workloads())
                .hasSize(50)
                .allSatisfy(
                        each -> assertThat(each.results().consume().records()).isEqualTo(60));
        assertThat(Documents.write(result.status()).length()).isLessThan(64 * 1024);
        assertThat(Documents.pack(result.steps().get(0)).length).isLessThan(512 * 1024);
    }

    /** 500 topics, 40 producers and 3 groups are 80,000 pairs of producer and partition. */
    @Test
    @Tag("full")
    void fiveHundredTopicsAreProvedOnOneWorker() {
        Results results = new TestRun(
                        "engine: Batch, duration: 3s, topic: {count: 500, partitions: 1}, records: {size: 100, keys: {distribution: Uniform}}, producers: {count: 40, rate: 1000, config: {batch.size: 1000}}, consumers: {groups: 3}")
                .inProcesses()
                .passed();

        assertThat(List.of(
                        results.produce().records() + results.produce().unsent(),
                        results.consume().records()))
                .containsExactly(3000L, 3 * results.produce().records());
        assertThat(results.delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
    }
}
