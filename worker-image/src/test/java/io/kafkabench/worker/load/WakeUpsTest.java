package io.kafkabench.worker.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scripts the clock of a producer that sends in no time, and wakes exactly when it asks to. */
class WakeUpsTest {
    private static final long SECOND = 1_000_000_000;

    /** {@code longestDelay} is in nanoseconds. */
    @ParameterizedTest
    @CsvSource({
        // A wake-up sends the records of 0.7 ms, and the first of them was due one spacing after the last wake-up.
        "100000, 5, 600, 1430, 690000",
        // A quarter of linger.ms.
        "100000, 1, 600, 4001, 240000",
        // A quarter of the 160 microseconds in which 16 more records fill a batch.
        "100000, 5, 17, 25001, 30000",
        "100000, 0, 600, 100000, 0",
        "100000, 5, 1, 100000, 0",
        "1000, 5, 600, 1000, 0"
    })
    void recordsShareAWakeUpOnlyIfTheyWouldWaitAnyway(
            int rate, int lingerMs, int perBatch, int expectedWakeUps, long longestDelay) {
        WakeUps wakeUps = new WakeUps(lingerMs, perBatch);
        long spacing = SECOND / rate;
        Set<Long> times = new HashSet<>();
        long now = 0;
        long longest = 0;
        for (long due = 0; due < SECOND; due += spacing) {
            if (wakeUps.caughtUp(due, now)) {
                wakeUps.plan(due, (double) spacing, 0, now);
            }
            now = Math.max(now, wakeUps.next());
            times.add(now);
            longest = Math.max(longest, now - due);
            assertThat(now).as("never early").isGreaterThanOrEqualTo(due);
        }
        assertThat(times).hasSize(expectedWakeUps);
        assertThat(longest).isEqualTo(longestDelay);
    }

    @Test
    void theWarmUpsLastBatchIsSentEvenIfTheProducerWakesInTheWindow() {
        WakeUps wakeUps = new WakeUps(5, 600);
        wakeUps.plan(-5010, 10, 5000, -6000);
        assertThat(wakeUps.pacerTime(70)).isEqualTo(-10);

        wakeUps.plan(0, 10, 5000, 80);
        assertThat(wakeUps.pacerTime(9000)).isEqualTo(9000);
    }

    @Test
    void aWriterWithSlackSleepsUntilItsBatchMustGoAndDefersOnlyWhatWasDueByThen() {
        WakeUps wakeUps = new WakeUps(5, 600);
        wakeUps.plan(1000, 10, 5000, 0);
        assertThat(List.of(wakeUps.next(), wakeUps.deferring())).containsExactly(6000L, true);
        assertThat(wakeUps.caughtUp(6000, 9000)).isFalse();
        assertThat(wakeUps.caughtUp(6010, 9000)).isTrue();

        // After a long pause, the slack of the next record has passed too, and it is simply late.
        wakeUps.plan(6010, 10, 5000, 20_000);
        assertThat(List.of(wakeUps.next(), wakeUps.deferring())).containsExactly(6010L, false);
    }
}
