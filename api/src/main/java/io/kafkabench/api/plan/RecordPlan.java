package io.kafkabench.api.plan;

import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.api.units.ByteSizes;
import org.jspecify.annotations.Nullable;

/**
 * What records hold.
 *
 * @param size value bytes; with a file, a guess that only sizes buffers
 */
public record RecordPlan(
        int size,
        PayloadKind payload,
        int randomPercent,
        @Nullable FileSpec file,
        KeyDistribution keys,
        int keyCount,
        long seed) {
    /** Far larger than any batch, so that no codec finds the same value twice. */
    public static final long POOL_BYTES = 32 * ByteSizes.MIB;

    public long poolBytes() {
        return Math.max(POOL_BYTES, 2L * size);
    }
}
