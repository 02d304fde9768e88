package io.kafkabench.worker.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Lag;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.plan.ProducerPlan;
import io.kafkabench.worker.runtime.SharedClock;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.stats.RecordCounts;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LagAggregatorTest {
    private final SharedClock clock = new SharedClock(Clock.systemUTC());
    private final Instant opens = Instant.now();

    private LagAggregator twoWorkers(String producers) throws IOException {
        StepTime time = new StepTime(clock);
        time.openWindowAt(opens);
        JsonNode spec = Documents.JSON.readTree(
                "{\"kafka\": {\"bootstrapServers\": \"a:1\"}, \"producers\": " + producers + "}");
        return new LagAggregator(
                new RunPlanner(spec, "run").previews().get(0).plan().workloads().get(0), 2, time);
    }

    @Test
    void aWindowThatEndsOnACountHasTheLagOfThatMoment() throws IOException {
        LagAggregator lag = twoWorkers("{\"records\": 1000000}");
        // The records are written within one second, and read at 800,000 per second.
        for (long micros = 0; micros <= 2_000_000; micros += 25_000) {
            long time = SharedClock.nanos(opens) + micros * 1000;
            long written = Math.min(micros, 1_000_000);
            lag.add(1, new RecordCounts(time, 0, 0, false, false, Map.of(0, Math.min(micros * 4 / 5, written))));
            lag.add(0, new RecordCounts(time, written, written, micros <= 1_000_000, false, Map.of()));
        }
        assertThat(lag.lag()).isEqualTo(new Lag(200_000, 200_000, null, null));
    }

    @Test
    void aReplaysPeakIsAllThatWasWaitingHoweverFastItIsRead() throws IOException {
        StepTime time = new StepTime(clock);
        time.openWindowAt(opens);
        JsonNode spec = Documents.JSON.readTree("""
                {"kafka": {"bootstrapServers": "a:1"}, "workloads": [{"name": "a"}, {"name": "b", "topic": {"of": "a"}}]}""");
        LagAggregator lag = new LagAggregator(
                new RunPlanner(spec, "run").previews().get(0).plan().workloads().get(1), 2, time);
        // Worker 1 reads all 800 records as the replay starts, between two of its counts.
        for (long millis = -45; millis < 50; millis += 25) {
            long at = SharedClock.nanos(opens) + millis * 1_000_000;
            lag.add(1, new RecordCounts(at, 0, 0, false, false, Map.of(0, millis < 0 ? 0L : 800L)));
            lag.add(0, new RecordCounts(at - 10_000_000, 800, 800, true, false, Map.of()));
        }
        assertThat(lag.lag().peakRecords()).isEqualTo(800);
    }

    @Test
    void countsTakenAtDifferentMomentsDoNotReadAsLag() throws IOException {
        LagAggregator lag = twoWorkers("{}");
        // A million records per second are read 100 records behind. The reader's counts are taken 20 ms earlier.
        for (long micros = 25_000; micros <= 30_000_000; micros += 25_000) {
            lag.add(
                    1,
                    new RecordCounts(
                            SharedClock.nanos(opens) + (micros - 20_000) * 1000,
                            0,
                            0,
                            false,
                            false,
                            Map.of(0, micros - 20_100)));
            lag.add(
                    0,
                    new RecordCounts(SharedClock.nanos(opens) + micros * 1000, micros, micros, true, false, Map.of()));
            if (micros == 25_000) {
                lag.takeRecentPeak();
            }
        }
        assertThat(lag.takeRecentPeak()).isEqualTo(100);
    }

    @Test
    void backpressureKeepsLagWithinMaxLagAndResumesOnlyAtResumeLag() {
        BackpressureController backpressure = new BackpressureController(new ProducerPlan.LagBounds(5000, 1000));
        long sent = 0;
        long processed = 0;
        for (long millis = 0; millis < 40_000; millis += 25) {
            long wanted = sent + 250;
            sent = Math.min(wanted, backpressure.allowance());
            assertThat(sent - processed).isLessThanOrEqualTo(5000);
            processed = Math.min(sent, processed + 75);
            backpressure.update(millis * 1_000_000, sent, processed, sent < wanted);
        }
        // Lag grows by 4,000 at 7,000 per second and drains at 3,000: a cycle of 1.9 s, with a pause of 1.33 s.
        assertThat(backpressure.result().pauses()).isBetween(20L, 22L);
        assertThat(backpressure.result().pausedSeconds()).isCloseTo(28, within(1.0));
        assertThat(processed).isEqualTo(120_000);
    }

    @Test
    void theFastestRoundTripSetsTheClock() {
        long now = clock.own();
        clock.observe(now, now + 200_000_000 + 9_000_000, now + 10_000_000);
        clock.observe(now, now + 200_000_000 + 30_000, now + 100_000);
        clock.observe(now, now + 200_000_000 + 100, now + 8_000_000);
        long before = clock.own();
        long shared = clock.now();
        assertThat(shared - 199_980_000).isBetween(before, clock.own());
    }
}
