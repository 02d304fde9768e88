package io.kafkabench.worker.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kafkabench.api.exchange.Books;
import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.FinalReport;
import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.exchange.Ledger;
import io.kafkabench.api.exchange.Series;
import io.kafkabench.api.exchange.Signals;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.merge.StepMerger;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.plan.Step;
import io.kafkabench.worker.watch.SeriesBuilder;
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

/** A day of 100 workers whose latencies are spread from 100 microseconds to 100 seconds. */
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
        Campaign campaign = new Campaign(Documents.JSON.readTree("""
                {"kafka": {"bootstrapServers": "a:1"}, "duration": "24h", "warmup": "0s", "topic": {"partitions": 1200}, "workers": {"count": 100}}"""), "run");
        Step step = campaign.step(0, 0, null);
        SeriesBuilder series = new SeriesBuilder();
        Figures.Count minutes = new Figures.Count(3000, 3000 * 1024);
        for (int second = 0; second < 86_400; second += 300) {
            series.add(
                    second,
                    new Series.Point(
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
        Ledger ledger = new Ledger(PARTITIONS, WORKERS, 0);
        IntStream.range(0, PARTITIONS).forEach(partition -> ledger.add(partition, 0, 0, 500 + random.nextInt(500)));
        Figures.Count day = new Figures.Count(864_000, 864_000L * 1024);
        Figures figures = new Figures(
                DAY,
                null,
                new Figures.Sent(day, day, 0, Map.of(), DAY, Figures.Stop.Time, "all", 0, 1L, 1.0, fine, fine, ""),
                new Figures.Received(
                        List.of(new Figures.GroupFigures(0, day, day, DAY)), 0, true, 0, 0, null, null, fine),
                null,
                null,
                0L);
        Books books = new Books(
                ledger.encode(),
                random.longs(PARTITIONS, 0, 1L << 32).boxed().toList(),
                List.of(new Books.GroupBooks(0, ledger.encode(), 0, List.of())),
                false);
        byte[] packed = FinalReports.pack(new FinalReport(
                1,
                "run",
                0,
                0,
                figures,
                books,
                series.build(),
                List.of(),
                new GeneratorHealth(1, 2, 0.0, 0.1, 0.0, 0, 1, 0, 0, 0, 0),
                new Environment("node", Map.of(), Map.of(), Map.of(), Map.of(), null)));
        String coarse = Histograms.encodeCoarse(Histograms.add(Histograms.fine(), fine));
        assertThat(packed.length
                        + 3 * coarse.length()
                        + Documents.write(books.ackedEnds()).length())
                .as("a worker's ConfigMap")
                .isLessThan(500 * 1024);

        List<Long> zeros = Collections.nCopies(PARTITIONS, 0L);
        StepMerger merger = new StepMerger(Control.first(campaign.json(), campaign.plan(0), step.plan(), true)
                .with(
                        new Signals(
                                true,
                                WorkerStage.Finished,
                                new Layout(null, List.of(new Layout.Topic("t", false, null, zeros, zeros)), null, null),
                                Instant.EPOCH,
                                List.of(),
                                false),
                        false));
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] allocated = new long[WORKERS];
        for (int worker = 0; worker < WORKERS; worker++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            merger.add(Documents.unpack(packed, FinalReport.class));
            allocated[worker] = threads.getCurrentThreadAllocatedBytes() - before;
        }
        // Allocation stands in for time, which a busy machine would blur.
        assertThat(allocated[WORKERS - 1])
                .as("the last worker costs what the fifth did")
                .isLessThan(allocated[4] * 11 / 10);

        Measurement all = merger.measurement(null);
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
}
