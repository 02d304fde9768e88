package io.kafkabench.api.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LedgerTest {
    @Property(seed = "1")
    void aSequenceSetAgreesWithAHashSet(
            @ForAll List<@IntRange(max = 60) Integer> ours,
            @ForAll List<@IntRange(max = 60) Integer> theirs,
            @ForAll @IntRange(max = 61) int limit) {
        SequenceSet set = new SequenceSet();
        Set<Integer> model = new HashSet<>();
        ours.forEach(number -> assertThat(set.addRun(number, 1, true) != SequenceSet.Added.Duplicate)
                .isEqualTo(model.add(number)));
        SequenceSet other = new SequenceSet();
        theirs.forEach(number -> other.addRun(number, 1, true));

        assertThat(set.size()).isEqualTo(model.size());
        assertThat(set.missingFrom(other, limit))
                .isEqualTo(model.stream()
                        .filter(number -> number < limit && !theirs.contains(number))
                        .count());
        set.addAll(other);
        model.addAll(theirs);
        assertThat(set.size()).isEqualTo(model.size());
        assertThat(set.duplicates()).isEqualTo(ours.size() + theirs.size() - model.size());
    }

    @Property(seed = "2")
    void aLedgerSurvivesEncoding(@ForAll List<@IntRange(max = 2000) Integer> draws) {
        Ledger ledger = new Ledger(5, 4, 10);
        draws.forEach(draw -> ledger.add(draw % 5, draw / 5 % 4, (long) (draw / 20) << 33, 1 + draw % 3));
        Ledger copy = new Ledger(5, 4, 0);
        copy.addEncoded(ledger.encode());

        ledger.forEach((partition, producer, set) -> {
            SequenceSet read = copy.stream(partition, producer);
            assertThat(List.of(read.size(), read.duplicates(), read.end(), read.missingFrom(set, Long.MAX_VALUE)))
                    .containsExactly(set.size(), set.duplicates(), set.end(), 0L);
        });
    }

    @Test
    void tenMillionRecordsInOrderTakeAFewBytes() {
        Ledger ledger = new Ledger(1, 1, 0);
        LongStream.range(0, 10_000_000).forEach(sequence -> ledger.add(0, 0, sequence, 1));
        assertThat(ledger.encode()).hasSizeLessThan(20);
        assertThat(ledger.stream(0, 0).size()).isEqualTo(10_000_000);
    }

    @Test
    void gapsPastItsRoomAreCountedAndNotKept() {
        Ledger ledger = new Ledger(1, 1, 100);
        LongStream.range(0, 100_000).forEach(sequence -> ledger.add(0, 0, 2 * sequence, 1));
        assertThat(ledger.stream(0, 0).ranges()).isEqualTo(101);
        assertThat(ledger.stream(0, 0).size()).isEqualTo(100_000);
    }
}
