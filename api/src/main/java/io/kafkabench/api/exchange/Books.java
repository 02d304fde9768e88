package io.kafkabench.api.exchange;

import java.util.List;

/**
 * One worker's delivery accounts.
 *
 * @param acknowledged a {@link Ledger} of its producers' records
 * @param ackedEnds for each partition, the offset after its last acknowledged record or, with acks=0, the end of the log
 */
public record Books(String acknowledged, List<Long> ackedEnds, List<GroupBooks> groups, boolean recordsRemoved) {
    /** What one group's consumers on this worker received, and how far they read. */
    public record GroupBooks(int group, String received, long outOfOrder, List<Position> positions) {}

    /** {@code atEnd} is true if the broker had nothing after {@code offset} when the drain ended. */
    public record Position(int partition, long offset, boolean atEnd, long records) {}
}
