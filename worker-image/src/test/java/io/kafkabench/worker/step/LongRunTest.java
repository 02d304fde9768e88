package io.kafkabench.worker.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.merge.StepMerger;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.FinishedStep;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.Sample;
import io.kafkabench.protocol.report.SequenceIndex;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.SignalsBuilder;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadProgress;
import io.kafkabench.protocol.report.WorkloadReport;
import io.kafkabench.worker.monitoring.TimeSeriesBuilder;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

/** Tests document sizes for a day-long run of 100 workers, with latencies from 100 microseconds to 100 seconds. */
class LongRunTest {
    private static final int WORKERS = 100;
    private static final int PARTITIONS = 1200;
    private static final long DAY = Duration.ofDays(1).toNanos();

    private final SplittableRandom random = new SplittableRandom(1);

    private String wide(Histogram histogram, int samples) {
        IntStream.range(0, samples)
                .forEach(i -> histogram.recordValueWithCount(
                        (long) (100 * Math.pow(1e6, random.nextDouble())), 1 + random.nextInt(1000)));
        return Histograms.encode(histogram);
    }

    @Test
    void everyDocumentStaysWithinItsBound() throws IOException {
        RunPlanner planner = new RunPlanner(Documents.JSON.readTree("""
                {"kafka": {"bootstrapServers": "a:1"}, "duration": "24h", "warmup": "0s", "topic": {"partitions": 1200}, "workers": {"count": 100}}"""), "run");
        Step step = planner.previews().get(0);
        TimeSeriesBuilder series = new TimeSeriesBuilder(false);
        WorkerMetrics.Count minutes = new WorkerMetrics.Count(3000, 3000 * 1024);
        for (int second = 0; second < 86_400; second += 300) {
            series.add(
                    second,
                    new TimeSeries.Point(
                            minutes,
                            minutes,
                            0,
                            5,
                            0,
                            9,
                            1,
                            1 << 27,
                            wide(Histograms.coarse(), 5000),
                            wide(Histograms.coarse(), 5000)));
        }
        String fine = wide(Histograms.fine(), 200_000);
        SequenceIndex index = new SequenceIndex(PARTITIONS, WORKERS, 0);
        IntStream.range(0, PARTITIONS).forEach(partition -> index.add(partition, 0, 0, 500 + random.nextInt(500)));
        WorkerMetrics.Count day = new WorkerMetrics.Count(864_000, 864_000L * 1024);
        WorkerMetrics metrics = new WorkerMetrics(
                DAY,
                null,
                new WorkerMetrics.Sent(day, day, 0, Map.of(), DAY, WorkerMetrics.Stop.Time, "all", 0, 1.0),
                new WorkerMetrics.Received(
                        List.of(new WorkerMetrics.GroupMetrics(0, day, day, DAY)), 0, true, 0, 0, 0, 0),
                null,
                null,
                0L,
                Map.of(),
                Map.of("ackLatency", fine, "ackLatencyFromSend", fine, "sendDelay", fine, "endToEndLatency", fine));
        DeliveryReport delivery = new DeliveryReport(
                index.encode(),
                random.longs(PARTITIONS, 0, 1L << 32).boxed().toList(),
                List.of(new DeliveryReport.GroupDelivery(0, index.encode(), 0, List.of(), null)),
                null);
        byte[] packed = FinalReports.pack(
                new FinalReport(
                        Protocol.VERSION,
                        "run",
                        0,
                        0,
                        List.of(new WorkloadReport(
                                metrics,
                                delivery,
                                series.build(),
                                List.of(),
                                new GeneratorHealth(1, 2, 0.0, 0.1, 0.0, 0, 1, 0, 0, 0, 0, null, null, null),
                                new Environment("node", Map.of(), Map.of(), Map.of(), Map.of(), null),
                                new BrokerReport(List.of(), List.of(), List.of(), List.of()),
                                DisruptionEffects.NONE,
                                List.of())),
                        List.of()),
                WORKERS);
        String coarse = Histograms.encodeCoarse(Histograms.add(Histograms.fine(), fine));
        assertThat(packed.length
                        + 3 * coarse.length()
                        + Documents.write(delivery.ackedEnds()).length())
                .as("a worker's ConfigMap")
                .isLessThan(500 * 1024);

        List<Long> zeros = Collections.nCopies(PARTITIONS, 0L);
        StepMerger merger =
                new StepMerger(Control.first(planner.json(), planner.plan(0), step.trial(), step.plan(), true)
                        .with(
                                SignalsBuilder.builder(Signals.NONE)
                                        .layout(new StepLayout(
                                                "",
                                                List.of(TopicLayout.of(List.of(
                                                        new TopicLayout.Topic("t", false, null, zeros, zeros))))))
                                        .start(Instant.EPOCH)
                                        .build(),
                                false));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] allocated = new long[WORKERS];
        for (int worker = 0; worker < WORKERS; worker++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            merger.add(Protocol.read(Documents.unpack(packed), FinalReport.class));
            allocated[worker] = threads.getCurrentThreadAllocatedBytes() - before;
        }
        // Compare allocation instead of time, which would vary on a busy machine.
        assertThat(allocated[WORKERS - 1])
                .as("the last worker costs what the fifth did")
                .isLessThan(allocated[4] * 11 / 10);

        Measurement all = merger.measurement().totals();
        assertThat(all.results().produce().recordsPerSecond()).isEqualTo(1000);
        assertThat(all.series().size()).isBetween(16, 256);
        assertThat(all.series().stream()
                        .mapToDouble(point -> point.producedPerSecond() * point.seconds())
                        .sum())
                .isCloseTo(86_400_000, withinPercentage(0.01));
        assertThat(Documents.pack(all).length).as("the step's result").isLessThan(256 * 1024);
        assertThat(Documents.write(all.results()).length())
                .as("its share of the status")
                .isLessThan(4096);
    }

    /** Kubernetes refuses a ConfigMap over 1 MiB. The offsets here are up to a trillion in each partition. */
    @Test
    void theControlConfigMapFitsWithTheMostPartitionsAndSteps() throws IOException {
        RunPlanner planner =
                new RunPlanner(Documents.JSON.readTree("{\"kafka\": {\"bootstrapServers\": \"a:1\"}}"), "run");
        List<Long> offsets = random.longs(Bounds.PARTITIONS, 100_000_000_000L, 1_000_000_000_000L)
                .boxed()
                .toList();
        Headline.Flow flow = new Headline.Flow(1_234_567.891, 1_234_567_890.123);
        Headline.Tail tail = new Headline.Tail(1234.567, 12_345.678);
        FinishedStep finished = new FinishedStep(
                Trial.ofRate(99, 24, 1_234_567.0, false),
                1_234_567.891,
                Phase.Inconclusive,
                new Headline(flow, flow, tail, tail, null, null),
                false,
                Leftovers.NONE,
                false,
                false,
                List.of(new Sample(1234.567, 12.345)));
        StepPlan step = planner.previews().get(0).plan();
        StepLayout layout = new StepLayout(
                "10.100.100.100:7070",
                List.of(TopicLayout.of(List.of(new TopicLayout.Topic("t", false, 1 << 20, offsets, offsets)))));
        Control control = Control.first(planner.json(), planner.plan(0), finished.trial(), step, false)
                .next(Collections.nCopies(RunPlanner.MAX_STEPS - 1, finished), finished.trial(), step, true, false)
                .with(
                        new Signals(
                                true,
                                WorkerStage.Produced,
                                layout,
                                Instant.EPOCH,
                                false,
                                Signals.NONE.disruptions(),
                                List.of(new WorkloadProgress(WorkerStage.Produced, offsets, null)),
                                false),
                        false);
        assertThat(Documents.write(control).length()).isLessThan(1 << 20);
    }
}
