package io.kafkabench.api.units;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;

/** Parses, rounds and formats the numbers that users type and read. */
public final class Decimals {
    /** Commas may only separate groups of three digits. "1,5" is refused, because it could mean one and a half. */
    public static final String PATTERN = "(?:\\d{1,3}(?:[,_]\\d{3})+|\\d+)(?:\\.\\d+)?(?:[eE][+-]?\\d{1,2})?";

    /** Setting a format up takes far longer than using it, and it is not thread-safe. */
    private static final ThreadLocal<DecimalFormat> EXACT = ThreadLocal.withInitial(
            () -> new DecimalFormat("#,##0.######", DecimalFormatSymbols.getInstance(Locale.ROOT)));

    private Decimals() {}

    /** Parses text that matches {@link #PATTERN}. */
    public static BigDecimal parse(String text) {
        return new BigDecimal(text.replace(",", "").replace("_", ""));
    }

    public static double round(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_UP)
                .doubleValue();
    }

    /** Rounds toward zero, so that a ratio is 1 only if nothing is missing. */
    public static double roundDown(double value, int decimals) {
        return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.DOWN).doubleValue();
    }

    /** Formats a count with thousands separators. */
    public static String count(long value) {
        return exact((double) value);
    }

    /** Formats a share from 0 to 1 as a whole percentage. */
    public static String percent(double share) {
        return Math.round(100 * Math.min(1, share)) + "%";
    }

    /** Formats a number with thousands separators, up to six decimals and no exponent. */
    public static String exact(double value) {
        return EXACT.get().format(value);
    }

    /** Formats a number to three significant digits, or as a whole number if it is 100 or more. */
    public static String brief(double value) {
        return exact(
                Math.abs(value) >= 100
                        ? (double) Math.round(value)
                        : BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue());
    }
}
