package io.kafkabench.api.results;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Describes a step's timing: a warm-up with the load of the first span, the spans of the window, and the drain. */
public record Timeline(
        Duration warmup, List<Span> spans, @Nullable Burst burst, Duration drainTimeout) {
    /** Describes one phase. {@code rate} is in records per second over all producers, and null for Unlimited. If {@code rampTo} is set, the rate moves to it in a straight line. */
    public record Span(
            String name,
            Duration duration,
            @Nullable Double rate,
            Duration processingTime,
            @Nullable Double rampTo) {}

    /** Describes a repeating burst. The first period starts when the window opens, and each starts with its burst. */
    public record Burst(double rate, Duration duration, Duration period) {}

    public Duration window() {
        return spans.stream().map(Span::duration).reduce(Duration.ZERO, Duration::plus);
    }

    public Duration total() {
        return warmup.plus(window()).plus(drainTimeout);
    }

    /** Returns the time at which each span ends, in nanoseconds after the window opens. */
    public long[] spanEnds() {
        long[] ends =
                spans.stream().mapToLong(span -> span.duration().toNanos()).toArray();
        Arrays.parallelPrefix(ends, Long::sum);
        return ends;
    }
}
