package io.kafkabench.core.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.Specs;
import io.kafkabench.core.merge.Reports;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DeliverySketch;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.time.Duration;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Judges a pipeline of 30,000 records over 30 seconds from its sketches. */
class SketchedDeliveryTest {
    private static final int RECORDS = 30_000;

    /** {@code copies} says how often each record came out. */
    private static StepOutcome judge(IntUnaryOperator copies, String thresholds) {
        Step step = Specs.step("consumers: {source: {topics: [out]}}, thresholds: [" + thresholds + "]");
        DeliverySketch acked = new DeliverySketch(64);
        DeliverySketch received = new DeliverySketch(64);
        acked.add(0, 0, RECORDS);
        IntStream.range(0, RECORDS)
                .forEach(number ->
                        IntStream.range(0, copies.applyAsInt(number)).forEach(copy -> received.add(0, number, 1)));
        long lastDue = IntStream.range(0, RECORDS)
                        .filter(number -> copies.applyAsInt(number) > 0)
                        .max()
                        .orElseThrow()
                * 1_000_000L;
        Reports worker =
                new Reports(step).acknowledged(0, RECORDS).received(0, RECORDS).latency(Duration.ofMillis(1), RECORDS);
        worker.delivery = new DeliveryReport(
                "",
                List.of(),
                List.of(new DeliveryReport.GroupDelivery(
                        0, "", 0, List.of(), new DeliveryReport.ReceivedSketch(received.encode(), 0, true, lastDue))),
                new DeliveryReport.AckedSketch(acked.encode(), List.of((long) RECORDS)));
        worker.series = new TimeSeries(
                1,
                List.of(new TimeSeries.Point(
                        WorkerMetrics.Count.ZERO, new WorkerMetrics.Count(RECORDS, 0), 0, 0, 0, 0, 0, 0, "", "")));
        return StepEvaluator.evaluate(step, Reports.mergeStep(step, worker));
    }

    @Test
    void aLongRunOfDuplicatesHidesNoLoss() {
        assertThat(judge(number -> number == 7 ? 0 : number > 1000 ? 2 : 1, "")
                        .verdict()
                        .message())
                .isEqualTo("Missed delivery.lost <= 0 (measured 1)");
    }

    @Test
    void scatteredDuplicatesThatCouldHideALossAreInconclusive() {
        IntUnaryOperator copies = number -> number == 7 ? 0 : 1 + number % 2;
        assertThat(judge(copies, "").verdict())
                .extracting(Ending::phase, Ending::reason)
                .containsExactly(Phase.Inconclusive, "ApproximateDelivery");
        assertThat(judge(copies, "delivery.lost <= 100%").verdict().phase()).isEqualTo(Phase.Passed);
    }

    @Test
    void aPipelineThatStopsJustBeforeTheEndHasLostNothing() {
        assertThat(judge(number -> number < 28_800 ? 1 : 0, "").verdict())
                .extracting(Ending::phase, Ending::reason)
                .containsExactly(Phase.Inconclusive, "RecordsUnread");
    }
}
