package io.kafkabench.worker.tally;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProducerTallyTest {
    private static final long SECOND = 1_000_000_000;

    private final ProducerTally tally = new ProducerTally(1, 30 * SECOND, 10);

    @Test
    void aStallThatBeginsInTheWarmUpCountsFromTheWindowsStart() {
        tally.acknowledged(0, 0, 1, 1, -9 * SECOND, 0, -9 * SECOND, -3 * SECOND, 1);
        assertThat(tally.longestStall()).isZero();

        tally.acknowledged(0, 0, 1, 1, -2 * SECOND, 0, -2 * SECOND, 20 * SECOND, 2);
        tally.acknowledged(0, 0, 1, 1, 0, 0, 0, 20 * SECOND + 1, 3);
        assertThat(tally.longestStall()).isEqualTo(20 * SECOND);
    }

    @Test
    void soDoesOneThatNeverEnds() {
        tally.failed(0, 1, -2 * SECOND, 0, -2 * SECOND, 60 * SECOND, "Unanswered", "", true);
        assertThat(tally.longestStall()).isEqualTo(60 * SECOND);
    }
}
