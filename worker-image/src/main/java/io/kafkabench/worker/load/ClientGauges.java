package io.kafkabench.worker.load;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds the measurements that a client takes of itself. Totals count from when it was created.
 *
 * @param throttleMs the longest recent delay that a quota imposed since the last reset
 * @param compressionRatio covers about the last half minute, and is null until a batch has been sent
 */
public record ClientGauges(
        long wireBytes,
        long bufferWaitNanos,
        double throttleMs,
        @Nullable Double compressionRatio,
        Map<String, Double> metrics) {
    /** These keys of {@code metrics} hold running totals of every producer, whichever its engine. */
    public static final String BATCHES = "batch-total";

    public static final String REQUESTS = "produce-request-total";
}
