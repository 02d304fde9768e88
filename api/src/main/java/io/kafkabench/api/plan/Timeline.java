package io.kafkabench.api.plan;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A step in time: the warm-up, which runs as the first span does, then the spans that make up the window, then the drain. */
public record Timeline(
        Duration warmup, List<Span> spans, @Nullable Burst burst, Duration drainTimeout) {
    /** {@code rate} is records a second over all producers, and absent for Unlimited. */
    public record Span(
            String name, Duration duration, @Nullable Double rate, Duration processingTime) {}

    /** Periods count from the opening of the window, and each starts with its burst. */
    public record Burst(double rate, Duration duration, Duration period) {}

    public Duration window() {
        return spans.stream().map(Span::duration).reduce(Duration.ZERO, Duration::plus);
    }

    public Duration total() {
        return warmup.plus(window()).plus(drainTimeout);
    }

    /** When each span ends, in nanoseconds after the window opens. */
    public long[] spanEnds() {
        long[] ends =
                spans.stream().mapToLong(span -> span.duration().toNanos()).toArray();
        Arrays.parallelPrefix(ends, Long::sum);
        return ends;
    }
}
