package io.kafkabench.api.plan;

import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.api.units.ByteSizes;
import org.jspecify.annotations.Nullable;

/**
 * Describes the keys and values of a step's records.
 *
 * @param size the bytes in each value; with a record file, an estimate that is used only to size buffers
 */
public record RecordPlan(
        int size,
        PayloadKind payload,
        int randomPercent,
        @Nullable FileSpec file,
        KeyDistribution keys,
        int keyCount,
        long seed) {
    /** The pool of generated values is far larger than any batch, so compression never sees the same value twice. */
    public static final long POOL_BYTES = 32 * ByteSizes.MIB;

    public long poolBytes() {
        return Math.max(POOL_BYTES, 2L * size);
    }
}
