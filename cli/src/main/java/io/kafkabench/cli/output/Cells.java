package io.kafkabench.cli.output;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Formats metrics as table cells. A metric that was not measured is shown as a dash. */
public final class Cells {
    private Cells() {}

    public static <T> String of(@Nullable T holder, Function<T, String> cell) {
        return holder == null ? "-" : cell.apply(holder);
    }

    public static String count(@Nullable Long records) {
        return of(records, value -> Decimals.exact(value.doubleValue()));
    }

    public static String number(@Nullable Double value) {
        return of(value, Decimals::brief);
    }

    public static String millis(@Nullable Double value) {
        return of(value, Durations::briefMillis);
    }

    public static String bytesPerSecond(@Nullable Double value) {
        return of(value, bytes -> ByteSizes.brief(bytes) + "/s");
    }

    public static String percent(@Nullable Double share) {
        return of(share, value -> Math.round(100 * value) + "%");
    }
}
