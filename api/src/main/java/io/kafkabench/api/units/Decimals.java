package io.kafkabench.api.units;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as people type and read them. */
public final class Decimals {
    /** Commas are taken only between groups of three digits: "1,5" could mean one and a half, and is refused. */
    public static final String PATTERN = "(?:\\d{1,3}(?:[,_]\\d{3})+|\\d+)(?:\\.\\d+)?(?:[eE][+-]?\\d{1,2})?";

    private Decimals() {}

    /** Parses text that matches {@link #PATTERN}. */
    public static BigDecimal parse(String text) {
        return new BigDecimal(text.replaceAll("[,_]", ""));
    }

    public static double round(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_UP)
                .doubleValue();
    }

    /** Every digit, with no exponent and with thousands marked. */
    public static String exact(double value) {
        return new java.text.DecimalFormat("#,##0.######", java.text.DecimalFormatSymbols.getInstance(Locale.ROOT))
                .format(value);
    }

    /** Three significant digits, or the whole number where that has more. */
    public static String brief(double value) {
        return exact(
                Math.abs(value) >= 100
                        ? (double) Math.round(value)
                        : BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue());
    }
}
