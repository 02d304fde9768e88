package io.kafkabench.api.units;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and formats byte counts. MB is 1,000,000 and MiB is 1,048,576. The B is optional, as in Kubernetes. */
public final class ByteSizes {
    public static final String FORM = "a number of bytes such as 512, 1KiB, 10MB or 100GiB";
    public static final long MIB = 1L << 20;

    private static final Pattern SIZE = Pattern.compile("(" + Decimals.PATTERN + ") ?(?:([kKMGTP])(i)?)?B?");
    private static final String PREFIXES = "KMGTP";

    private ByteSizes() {}

    /** Returns empty if the text is not a size. The result may include a fraction of a byte. */
    public static Optional<BigDecimal> parse(String text) {
        Matcher size = SIZE.matcher(text.strip());
        if (!size.matches()) {
            return Optional.empty();
        }
        int power = size.group(2) == null ? 0 : PREFIXES.indexOf(size.group(2).toUpperCase(Locale.ROOT)) + 1;
        BigDecimal unit =
                BigDecimal.valueOf(size.group(3) == null ? 1000 : 1024).pow(power);
        return Optional.of(Decimals.parse(size.group(1)).multiply(unit));
    }

    /** Formats a size for display, such as "1.5MiB". */
    public static String brief(double bytes) {
        int power = 0;
        double scaled = bytes;
        while (scaled >= 1024 && power < PREFIXES.length()) {
            scaled /= 1024;
            power++;
        }
        return Decimals.brief(scaled) + (power == 0 ? "B" : PREFIXES.charAt(power - 1) + "iB");
    }
}
