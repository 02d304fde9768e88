package io.kafkabench.protocol.plan;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.spec.Partitioning;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Describes the producers of a step. Their rates are in the {@link Timeline}. */
@RecordBuilder
public record ProducerPlan(
        int count,
        @Nullable Long records,
        @Nullable LagBounds backpressure,
        @Nullable Duration transaction,
        String transactionalIdStem,
        Map<String, String> config,
        @Nullable Partitioning partitioning) {

    public record LagBounds(long maxLag, long resumeLag) {}

    /** Returns the indexes of the producers that one worker runs. */
    public List<Integer> on(int worker, int workers) {
        return IntStream.iterate(worker, i -> i < count, i -> i + workers)
                .boxed()
                .toList();
    }
}
