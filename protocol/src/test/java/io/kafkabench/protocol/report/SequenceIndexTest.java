package io.kafkabench.protocol.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SequenceIndexTest {

    /** Each draw stands for a range of one to six numbers. */
    @Property(seed = "1")
    void aSequenceSetAgreesWithAHashSet(
            @ForAll List<@IntRange(max = 900) Integer> ours,
            @ForAll List<@IntRange(max = 900) Integer> theirs,
            @ForAll @IntRange(max = 160) int limit) {
        List<Integer> ourNumbers = new ArrayList<>();
        List<Integer> theirNumbers = new ArrayList<>();
        SequenceSet set = setOf(ours, ourNumbers);
        SequenceSet other = setOf(theirs, theirNumbers);
        Set<Integer> model = new HashSet<>(ourNumbers);

        assertThat(set.size()).isEqualTo(model.size());
        assertThat(set.duplicates()).isEqualTo(ourNumbers.size() - model.size());
        assertThat(set.missingFrom(other, limit))
                .isEqualTo(model.stream()
                        .filter(number -> number < limit && !theirNumbers.contains(number))
                        .count());
        set.addAll(other);
        model.addAll(theirNumbers);
        assertThat(set.size()).isEqualTo(model.size());
        assertThat(set.duplicates()).isEqualTo(ourNumbers.size() + theirNumbers.size() - model.size());
    }

    private static SequenceSet setOf(List<Integer> draws, List<Integer> numbers) {
        SequenceSet set = new SequenceSet();
        for (int draw : draws) {
            List<Integer> range =
                    IntStream.rangeClosed(draw / 6, draw / 6 + draw % 6).boxed().toList();
            assertThat(set.addRange(draw / 6, range.size(), true) == SequenceSet.Added.Duplicate)
                    .isEqualTo(numbers.containsAll(range));
            numbers.addAll(range);
        }
        return set;
    }

    @Property(seed = "2")
    void anIndexSurvivesEncoding(@ForAll List<@IntRange(max = 2000) Integer> draws) {
        SequenceIndex index = new SequenceIndex(5, 4, 10);
        draws.forEach(draw -> index.add(draw % 5, draw / 5 % 4, (long) (draw / 20) << 33, 1 + draw % 3));
        SequenceIndex copy = new SequenceIndex(5, 4, 0);
        copy.addEncoded(index.encode());

        index.forEach((partition, producer, set) -> {
            SequenceSet read = copy.stream(partition, producer);
            assertThat(List.of(read.size(), read.duplicates(), read.end(), read.missingFrom(set, Long.MAX_VALUE)))
                    .containsExactly(set.size(), set.duplicates(), set.end(), 0L);
        });
    }

    @Test
    void tenMillionRecordsInOrderTakeAFewBytes() {
        SequenceIndex index = new SequenceIndex(1, 1, 0);
        LongStream.range(0, 10_000_000).forEach(sequence -> index.add(0, 0, sequence, 1));
        assertThat(index.encode()).hasSizeLessThan(20);
        assertThat(index.stream(0, 0).size()).isEqualTo(10_000_000);
    }

    @Test
    void gapsBeyondTheLimitAreCountedButNotStored() {
        SequenceIndex index = new SequenceIndex(1, 1, 100);
        LongStream.range(0, 100_000).forEach(sequence -> index.add(0, 0, 2 * sequence, 1));
        assertThat(index.stream(0, 0).ranges()).isEqualTo(101);
        assertThat(index.stream(0, 0).size()).isEqualTo(100_000);
    }
}
