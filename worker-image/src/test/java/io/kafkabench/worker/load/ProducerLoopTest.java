package io.kafkabench.worker.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.SharedClock;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.stats.ProducerStats;
import io.kafkabench.worker.stats.WorkerStats;
import io.kafkabench.worker.topics.Partitions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs a producer against a scripted engine, on a clock that moves only while the producer waits. */
class ProducerLoopTest {
    private static final long MILLI = 1_000_000;
    private static final long SECOND = 1000 * MILLI;
    private long nanos;
    private long stallFrom = Long.MAX_VALUE;
    private long stallUntil;
    private long stopAt = Long.MAX_VALUE;
    private final ClientCommands commands = new ClientCommands();
    private WorkerStats stats;
    private ProducerLoop loop;

    /** Acknowledges each record 2 ms after it was sent. */
    private final class ScriptedWriter implements RecordWriter {
        private final ProducerStats own;
        private final StepTime time;

        ScriptedWriter(ProducerStats own, StepTime time) {
            this.own = own;
            this.time = time;
        }

        @Override
        public int write(long due, double spacing, long count, long now) {
            if (now >= stallFrom && now < stallUntil) {
                nanos += stallUntil - now;
                return 0;
            }
            own.acknowledged(
                    0, own.recordSent(0, due, 1, 100), 1, 100, due, spacing, now, now + 2 * MILLI, own.sentRecords());
            return 1;
        }

        @Override
        public void idle(long wait) {
            nanos += wait;
            commands.stop |= time.now() >= stopAt;
        }

        @Override
        public ClientGauges gauges() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void connect() {}

        @Override
        public void flush() {}

        @Override
        public void failPending() {}

        @Override
        public void resetThrottleTime() {}

        @Override
        public void close() {}
    }

    private WorkerMetrics.Sent run(String fields) throws IOException {
        RunPlanner planner = RunPlanner.preview(Documents.JSON.readTree(
                ("{'kafka': {'bootstrapServers': 'a:1'}, 'records': {'size': 100}, 'warmup': '1s', 'duration': '10s', "
                                + fields + "}")
                        .replace('\'', '"')));
        Workload workload = planner.previews().get(0).plan().workloads().get(0);
        Mounts mounts = new Mounts(Path.of("none"));
        StepTime time = new StepTime(new SharedClock(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC), () -> nanos));
        time.openWindowAt(Instant.EPOCH.plusSeconds(1));
        TopicLayout layout = TopicLayout.of(List.of(new TopicLayout.Topic("t", false, null, List.of(0L), List.of(0L))));
        stats = new WorkerStats(workload, 1, 1, 0);
        ProducerStats own = stats.newProducer(0);
        loop = new ProducerLoop(
                new LoadContext(
                        workload,
                        layout,
                        new Partitions(layout),
                        new ClientSettings(Connection.of(planner.spec().kafka()), mounts),
                        time,
                        Payloads.of(workload.records(), 1, mounts),
                        null),
                0,
                own,
                new ScriptedWriter(own, time),
                commands);
        loop.run();
        return stats.sent(loop.end(), loop.stop, "all", null);
    }

    private double ackLatencyMs(double percentile) {
        stats.drainLatencies(Histograms.coarse(), Histograms.coarse());
        return Histograms.add(
                                Histograms.fine(),
                                stats.histograms(true, Histograms::encode).get("ackLatency"))
                        .getValueAtPercentile(percentile)
                / 1000.0;
    }

    @Test
    void theWindowHasExactlyItsRecordsAndNoneOfTheWarmUps() throws IOException {
        WorkerMetrics.Sent sent = run("'producers': {'count': 1, 'rate': 100}");

        assertThat(List.of(
                        sent.due().records(),
                        sent.unsent(),
                        stats.totals().produced().records()))
                .containsExactly(1000L, 0L, 1100L);
        assertThat(ackLatencyMs(100)).isBetween(2.0, 2.8);
    }

    /** 200 of the 1,000 records are due in the stall, so the slowest tenth wait for more than half of it. */
    @Test
    void aStallCountsAgainstEveryRecordThatWasDueInIt() throws IOException {
        stallFrom = 3 * SECOND;
        stallUntil = 5 * SECOND;

        assertThat(run("'producers': {'count': 1, 'rate': 100}").due().records())
                .isEqualTo(1000);
        assertThat(ackLatencyMs(90)).isCloseTo(1000, within(15.0));
        assertThat(ackLatencyMs(79)).isLessThan(3);
    }

    @Test
    void recordsThatAStallKeptFromEverBeingSentAreCounted() throws IOException {
        stallFrom = 7 * SECOND;
        stallUntil = 60 * SECOND;
        WorkerMetrics.Sent sent = run("'producers': {'count': 1, 'rate': 100}");

        assertThat(List.of(sent.due().records(), sent.unsent())).containsExactly(700L, 300L);
    }

    @Test
    void aCountEndsTheWindowWhenTheNextRecordWouldBeDue() throws IOException {
        WorkerMetrics.Sent sent = run("'producers': {'count': 1, 'rate': 100, 'records': 250}");

        assertThat(List.of(sent.due().records(), sent.stop(), sent.endNanos()))
                .containsExactly(250L, WorkerMetrics.Stop.Count, 2500 * MILLI);
    }

    @Test
    void anUnlimitedWarmUpLeavesHalfOfTheByteLimitToTheWindow() throws IOException {
        WorkerMetrics.Sent sent =
                run("'producers': {'count': 1, 'rate': 'Unlimited'}, 'limits': {'maxBytes': '100kB'}");

        assertThat(List.of(sent.due().records(), sent.stop())).containsExactly(500L, WorkerMetrics.Stop.ByteLimit);
    }

    @Test
    void aStoppedProducerCountsNoLaterRecordAsUnsent() throws IOException {
        stopAt = 4005 * MILLI;
        WorkerMetrics.Sent sent = run("'producers': {'count': 1, 'rate': 100}");

        assertThat(sent.due().records()).isBetween(401L, 402L);
        assertThat(sent.unsent()).isZero();
    }
}
