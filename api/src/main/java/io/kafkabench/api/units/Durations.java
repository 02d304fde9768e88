package io.kafkabench.api.units;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and formats durations such as "1m30s". */
public final class Durations {
    public static final String FORM = "a duration such as 250us, 500ms, 30s, 1m30s, 2h or 7d";

    private static final Pattern PART = Pattern.compile("(\\d+(?:\\.\\d+)?) ?(us|ms|s|m|h|d) ?");
    private static final List<String> NAMES = List.of("d", "h", "m", "s", "ms", "us");
    private static final long[] NANOS = {
        86_400_000_000_000L, 3_600_000_000_000L, 60_000_000_000L, 1_000_000_000L, 1_000_000L, 1_000L
    };

    private Durations() {}

    /** Returns empty if the text is not a duration. The result is capped at {@link Long#MAX_VALUE} nanoseconds. */
    public static Optional<Duration> parse(String text) {
        String rest = text.strip();
        if (rest.equals("0")) {
            return Optional.of(Duration.ZERO);
        }
        Matcher part = PART.matcher(rest);
        BigDecimal nanos = BigDecimal.ZERO;
        int at = 0;
        do {
            if (!part.region(at, rest.length()).lookingAt()) {
                return Optional.empty();
            }
            nanos = nanos.add(
                    new BigDecimal(part.group(1)).multiply(BigDecimal.valueOf(NANOS[NAMES.indexOf(part.group(2))])));
            at = part.end();
        } while (at < rest.length());
        return Optional.of(
                Duration.ofNanos(nanos.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue()));
    }

    /** Formats a duration, to the microsecond, in the form that {@link #parse} reads. */
    public static String format(Duration duration) {
        StringBuilder text = new StringBuilder();
        long rest = duration.toNanos();
        for (int i = 0; i < NANOS.length; i++) {
            if (rest >= NANOS[i]) {
                text.append(rest / NANOS[i]).append(NAMES.get(i));
                rest %= NANOS[i];
            }
        }
        return text.isEmpty() ? "0s" : text.toString();
    }

    public static double seconds(Duration duration) {
        return duration.toNanos() / 1e9;
    }

    /** Formats a latency for display, such as "4.21ms" or "1.5s". */
    public static String briefMillis(double millis) {
        return millis < 999.5 ? Decimals.brief(millis) + "ms" : Decimals.brief(millis / 1000) + "s";
    }
}
