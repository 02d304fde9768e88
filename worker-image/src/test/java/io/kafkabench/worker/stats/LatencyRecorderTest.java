package io.kafkabench.worker.stats;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.exchange.Histograms;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.HdrHistogram.Histogram;

class LatencyRecorderTest {
    @Property(seed = "1", tries = 50)
    void itGivesTheHistogramThatHdrHistogramWouldWhileAnotherThreadDrainsIt(@ForAll long seed)
            throws InterruptedException {
        LatencyRecorder recorder = new LatencyRecorder();
        Histogram expected = Histograms.fine();
        Thread writer = new Thread(() -> {
            SplittableRandom random = new SplittableRandom(seed);
            for (int i = 0; i < 20_000; i++) {
                long nanos = random.nextLong(1L << random.nextInt(1, 53));
                int count = random.nextInt(1, 5);
                recorder.record(nanos, count);
                expected.recordValueWithCount(nanos / 1000, count);
            }
        });
        Histogram drained = Histograms.fine();
        writer.start();
        while (writer.isAlive()) {
            recorder.drainInto(drained);
        }
        writer.join();
        recorder.drainInto(drained);

        assertThat(drained).isEqualTo(expected);
    }
}
