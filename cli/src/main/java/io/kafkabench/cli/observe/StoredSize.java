package io.kafkabench.cli.observe;

import java.util.List;
import java.util.Optional;

/** The bytes on disk for each offset, which stand in for a record's size where records cannot be read. */
record StoredSize(double bytes, String source) {
    private static final String GROWTH = "the growth of the logs";

    /** Returns true if it is the size of the very records that were written during the observation. */
    boolean ofNewRecords() {
        return source.equals(GROWTH);
    }

    static Optional<StoredSize> of(List<PartitionGrowth> partitions) {
        double grownBytes = 0;
        long grownOffsets = 0;
        double allBytes = 0;
        long allOffsets = 0;
        for (PartitionGrowth each : partitions) {
            Long before = each.before().bytes();
            Long after = each.after().bytes();
            if (before == null || after == null) {
                continue;
            }
            allBytes += after;
            allOffsets += each.after().end() - each.after().start();
            // A log that lost a segment meanwhile grew by less than was written to it.
            if (each.after().start() == each.before().start() && after > before) {
                grownBytes += after - before;
                grownOffsets += each.offsets();
            }
        }
        if (grownOffsets > 0) {
            return Optional.of(new StoredSize(grownBytes / grownOffsets, GROWTH));
        }
        return allOffsets > 0 && allBytes > 0
                ? Optional.of(new StoredSize(
                        allBytes / allOffsets, "the whole logs, because they lost segments during the observation"))
                : Optional.empty();
    }
}
