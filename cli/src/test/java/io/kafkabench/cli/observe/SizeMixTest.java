package io.kafkabench.cli.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SizeMixTest {
    @Test
    void aFewSizesAreKeptExactly() {
        assertThat(SizeMix.of(Map.of(200, 90.0, 2000, 10.0)))
                .containsExactly(new SizeMix.Entry(200, 9000), new SizeMix.Entry(2000, 1000));
    }

    @Test
    void manySizesBecomeAFewWithTheSameMean() {
        Map<Integer, Double> sizes = new HashMap<>();
        for (int size = 0; size <= 5000; size++) {
            sizes.put(size, 1.0);
        }
        List<SizeMix.Entry> mix = SizeMix.of(sizes);

        assertThat(mix).hasSizeBetween(8, 12).allMatch(entry -> entry.size() >= 1 && entry.weight() >= 1);
        assertThat(mean(mix)).isCloseTo(2500, withinPercentage(1));
    }

    @Test
    void aVeryRareLargeRecordAddsOnlyItsOwnBytes() {
        assertThat(mean(SizeMix.of(Map.of(100, 99_999.0, 1_000_000, 1.0)))).isCloseTo(110, withinPercentage(1));
    }

    private static double mean(List<SizeMix.Entry> mix) {
        return mix.stream()
                        .mapToDouble(each -> (double) each.size() * each.weight())
                        .sum()
                / mix.stream().mapToInt(SizeMix.Entry::weight).sum();
    }
}
