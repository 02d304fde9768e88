package io.kafkabench.worker.stats;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/**
 * Holds a worker's running record counts for one step, including the warm-up.
 *
 * @param sent the records passed to the producers, less those that failed
 * @param producing true until all of its producers have stopped and their sends have completed
 * @param starved true if a producer is paused by backpressure
 * @param processed the records processed by this worker's consumers, for each group
 */
public record RecordCounts(
        long time, long acknowledged, long sent, boolean producing, boolean starved, Map<Integer, Long> processed) {

    /** Returns these producers' counts with those of a replay's consumers. */
    public RecordCounts withProcessed(Map<Integer, Long> byGroup) {
        return new RecordCounts(time, acknowledged, sent, producing, false, byGroup);
    }

    public void write(ByteBuffer out) {
        out.putLong(time)
                .putLong(acknowledged)
                .putLong(sent)
                .put((byte) (producing ? 1 : 0))
                .put((byte) (starved ? 1 : 0));
        processed.forEach((group, records) -> out.putShort(group.shortValue()).putLong(records));
    }

    public static RecordCounts read(ByteBuffer in) {
        long time = in.getLong();
        long acknowledged = in.getLong();
        long sent = in.getLong();
        boolean producing = in.get() != 0;
        boolean starved = in.get() != 0;
        Map<Integer, Long> processed = new HashMap<>();
        while (in.hasRemaining()) {
            processed.put((int) in.getShort(), in.getLong());
        }
        return new RecordCounts(time, acknowledged, sent, producing, starved, processed);
    }
}
