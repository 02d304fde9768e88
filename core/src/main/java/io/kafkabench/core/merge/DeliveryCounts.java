package io.kafkabench.core.merge;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.protocol.plan.WindowEnd;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Holds the delivery counts of one group, or the sum over several groups.
 *
 * @param missing the records that the group read past without finding, whether lost or removed by compaction
 * @param repeatedElsewhere the duplicates that no consumer saw by itself, because another received the first copy
 */
record DeliveryCounts(
        long expected,
        long missing,
        long lost,
        long unread,
        long duplicated,
        long outOfOrder,
        long repeatedElsewhere,
        boolean lossKnown,
        boolean orderKnown) {
    DeliveryCounts plus(DeliveryCounts other) {
        return new DeliveryCounts(
                expected + other.expected,
                missing + other.missing,
                lost + other.lost,
                unread + other.unread,
                duplicated + other.duplicated,
                outOfOrder + other.outOfOrder,
                repeatedElsewhere + other.repeatedElsewhere,
                lossKnown && other.lossKnown,
                orderKnown && other.orderKnown);
    }

    /** Returns the counts of a replay. Retention may remove old records before it starts, which is no loss. If it ends before the writer, it is not meant to read them all. */
    DeliveryCounts ofReplay(WindowEnd.Replay replay, long removed) {
        long notExpected = replay.toTheEnd() ? 0 : unread;
        return new DeliveryCounts(
                expected - notExpected,
                missing,
                Math.max(0, lost - removed),
                unread - notExpected,
                duplicated,
                outOfOrder,
                repeatedElsewhere,
                lossKnown,
                orderKnown);
    }

    /** Rounds the ratio down, so that it is 1 only if no record is missing. */
    Delivery delivery() {
        Double ratio = expected == 0
                ? null
                : BigDecimal.valueOf(expected - missing - unread)
                        .divide(BigDecimal.valueOf(expected), 6, RoundingMode.DOWN)
                        .doubleValue();
        return new Delivery(ratio, lossKnown ? lost : null, duplicated, orderKnown ? outOfOrder : null, unread, null);
    }
}
