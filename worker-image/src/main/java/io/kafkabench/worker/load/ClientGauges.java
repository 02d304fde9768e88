package io.kafkabench.worker.load;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A client's own measurements. Totals are since it was made, and the compression ratio is of the last half minute or so.
 *
 * @param throttleMs the longest recent delay that a quota imposed, and none from before the last reset
 * @param compressionRatio absent until a batch has gone out
 */
public record ClientGauges(
        long wireBytes,
        long bufferWaitNanos,
        double throttleMs,
        @Nullable Double compressionRatio,
        Map<String, Double> metrics) {}
