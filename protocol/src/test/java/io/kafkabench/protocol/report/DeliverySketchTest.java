package io.kafkabench.protocol.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.kafkabench.api.exchange.BadDocumentException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DeliverySketchTest {
    private static long number(int partition, long sequence) {
        return ((long) partition << DeliverySketch.PARTITION_SHIFT) + sequence;
    }

    private static long records(List<DeliverySketch.Range> ranges, int sign) {
        return ranges.stream()
                .filter(range -> range.times() * sign > 0)
                .mapToLong(range -> range.records() * Math.abs(range.times()))
                .sum();
    }

    /** Sends 20,000 records through three workers at random, and returns the sketch of what differs. */
    private static DeliverySketch deliver(int seed, int width, double faults, long[] lostAndRepeated) {
        Random random = new Random(seed);
        DeliverySketch acked = new DeliverySketch(width);
        List<DeliverySketch> workers =
                Stream.generate(() -> new DeliverySketch(width)).limit(3).toList();
        for (int pair = 0; pair < 20; pair++) {
            acked.add(pair * 500, number(pair * 1000, 0), 1000);
            for (int sequence = 0; sequence < 1000; sequence++) {
                int copies = random.nextDouble() >= faults ? 1 : random.nextBoolean() ? 0 : 2 + random.nextInt(8);
                lostAndRepeated[copies == 0 ? 0 : 1] += Math.abs(copies - 1);
                for (int copy = 0; copy < copies; copy++) {
                    workers.get(random.nextInt(3)).add(pair * 500, number(pair * 1000, sequence), 1);
                }
            }
        }
        return workers.stream()
                .map(each -> DeliverySketch.decode(each.encode()))
                .reduce((a, b) -> a.add(b, 1))
                .orElseThrow()
                .minus(acked);
    }

    @Test
    void lossesAndRepeatsAreExactWhileTheyAreInFewEnoughRanges() {
        for (int seed = 0; seed < 30; seed++) {
            long[] expected = new long[2];
            List<DeliverySketch.Range> ranges =
                    deliver(seed, 1024, seed * 0.0015, expected).ranges().orElseThrow();
            assertThat(new long[] {records(ranges, -1), records(ranges, 1)})
                    .as("seed %d", seed)
                    .isEqualTo(expected);
        }
    }

    @Test
    void beyondThatTheTruthIsWithinTheStatedBounds() {
        for (int seed = 0; seed < 30; seed++) {
            long[] expected = new long[2];
            DeliverySketch difference = deliver(seed, seed % 2 == 0 ? 16 : 512, 0.1 + seed * 0.02, expected);
            DeliverySketch.Estimate estimate = difference.estimate();
            assertThat(difference.ranges()).isEmpty();
            assertThat(expected[0])
                    .as("seed %d", seed)
                    .isBetween(estimate.lacking(), estimate.lacking() + estimate.error());
            assertThat(expected[1])
                    .as("seed %d", seed)
                    .isBetween(estimate.surplus(), estimate.surplus() + estimate.error());
        }
    }

    @Test
    void aLongGapTakesNoMoreRoomThanAShortOne() {
        DeliverySketch acked = new DeliverySketch(16);
        DeliverySketch received = new DeliverySketch(16);
        acked.add(9999, number(19_999, 0), 5_000_000);
        received.add(9999, number(19_999, 0), 1_000_000);
        assertThat(received.minus(acked).ranges().orElseThrow())
                .extracting(DeliverySketch.Range::partition, DeliverySketch.Range::records, DeliverySketch.Range::times)
                .containsExactly(tuple(19_999, 4_000_000L, -1L));
    }

    @Test
    void aCorruptSketchIsABadDocument() {
        assertThatThrownBy(() ->
                        DeliverySketch.decode(new DeliverySketch(16).encode().substring(4)))
                .isInstanceOf(BadDocumentException.class);
        assertThatThrownBy(() -> new DeliverySketch(16).minus(new DeliverySketch(17)))
                .isInstanceOf(BadDocumentException.class);
    }
}
