package io.kafkabench.api.units;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Represents a rate as a user writes it: records per second, bytes per second, or Unlimited. */
public sealed interface Rate {
    String FORM = "records per second (60000, 0.5), bytes per second (120MB/s, 100MiB/s), or Unlimited";

    record Records(double perSecond) implements Rate {
        private static final Pattern TEXT = Pattern.compile("(" + Decimals.PATTERN + ") ?(?:(?:records)?/s)?");
    }

    record Bytes(double perSecond) implements Rate {}

    record Unlimited() implements Rate {}

    /** Returns empty if the text is not a rate. "10M" is refused, because it could mean records or bytes. */
    static Optional<Rate> parse(String text) {
        String rate = text.strip();
        if (rate.equalsIgnoreCase("Unlimited")) {
            return Optional.of(new Unlimited());
        }
        Matcher records = Records.TEXT.matcher(rate);
        if (records.matches()) {
            return Optional.of(new Records(Decimals.parse(records.group(1)).doubleValue()));
        }
        if (!rate.endsWith("B/s") && !rate.endsWith("i/s")) {
            return Optional.empty();
        }
        return ByteSizes.parse(rate.substring(0, rate.length() - 2)).map(bytes -> new Bytes(bytes.doubleValue()));
    }
}
