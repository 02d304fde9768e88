package io.kafkabench.cli.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kafkabench.api.spec.KeyDistribution;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeySpreadTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 50, 5000, 200_000})
    void evenKeysAreCountedEvenWhenMostWereNotSeen(int keys) {
        KeySpread spread = KeySpread.fit(new Random(1).longs(20_000, 0, keys));

        assertThat(spread.distribution()).isEqualTo(KeyDistribution.Uniform);
        assertThat(spread.count()).isCloseTo(keys, withinPercentage(10));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 1000, 100_000})
    void hotKeysAreZipf(int keys) {
        double[] sums =
                IntStream.rangeClosed(1, keys).mapToDouble(rank -> 1.0 / rank).toArray();
        Arrays.parallelPrefix(sums, Double::sum);
        KeySpread spread = KeySpread.fit(
                new Random(1).doubles(20_000, 0, sums[keys - 1]).mapToLong(draw -> Arrays.binarySearch(sums, draw)));

        assertThat(spread.distribution()).isEqualTo(KeyDistribution.Zipf);
        assertThat(spread.count()).isCloseTo(keys, withinPercentage(15));
    }

    @Test
    void keysThatNeverRepeatGetTheMostThatASpecAllows() {
        assertThat(KeySpread.fit(LongStream.range(0, 500)))
                .isEqualTo(new KeySpread(KeyDistribution.Uniform, 1_000_000));
    }
}
