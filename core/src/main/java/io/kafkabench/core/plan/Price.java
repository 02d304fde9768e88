package io.kafkabench.core.plan;

import io.kafkabench.api.spec.CostSpec;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Rate;
import io.kafkabench.core.spec.FieldParser;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the user's prices. One that is 0 was not given.
 *
 * @param rate the mean rate to price, if that is not the measured one
 */
public record Price(
        double perHour,
        double perBrokerHour,
        double perGiBMonth,
        Duration retention,
        double crossZonePerGiB,
        @Nullable Rate rate,
        @Nullable String currency) {
    public static final int HOURS_PER_MONTH = 730;

    static Optional<Price> of(@Nullable CostSpec cost, FieldParser fields) {
        if (cost == null) {
            return Optional.empty();
        } else if (Stream.of(cost.perHour(), cost.perBrokerHour(), cost.perGiBMonth(), cost.crossZonePerGiB())
                .allMatch(Objects::isNull)) {
            fields.refuse("cost", null, "needs perHour, perBrokerHour, perGiBMonth or crossZonePerGiB");
        } else if ((cost.perGiBMonth() == null) != (cost.retention() == null)) {
            fields.refuse("cost", null, "needs both perGiBMonth and retention to price storage");
        } else if (cost.perGiBMonth() == null && cost.crossZonePerGiB() == null) {
            fields.forbid("cost.rate", cost.rate(), "has no effect without perGiBMonth or crossZonePerGiB");
        }
        return Optional.of(new Price(
                amount("perHour", cost.perHour(), fields),
                amount("perBrokerHour", cost.perBrokerHour(), fields),
                amount("perGiBMonth", cost.perGiBMonth(), fields),
                fields.duration(
                        "cost.retention",
                        cost.retention(),
                        Duration.ZERO,
                        Duration.ofSeconds(1),
                        Duration.ofDays(3650)),
                amount("crossZonePerGiB", cost.crossZonePerGiB(), fields),
                cost.rate() == null ? null : rate(cost.rate(), fields),
                cost.currency()));
    }

    private static double amount(String field, @Nullable String text, FieldParser fields) {
        if (text == null) {
            return 0;
        } else if (!text.strip().matches(Decimals.PATTERN)
                || Decimals.parse(text.strip()).signum() == 0) {
            fields.refuse("cost." + field, text.strip(), "must be a number above 0, such as 0.60");
            return 0;
        }
        return Decimals.parse(text.strip()).doubleValue();
    }

    private static @Nullable Rate rate(String text, FieldParser fields) {
        Rate rate = Rate.parse(text).orElse(null);
        if (!(rate instanceof Rate.Records records && records.perSecond() > 0)
                && !(rate instanceof Rate.Bytes bytes && bytes.perSecond() > 0)) {
            fields.refuse("cost.rate", text, "must be records or bytes per second above 0, such as 60000 or 100MB/s");
        }
        return rate;
    }

    public double brokersPerMonth(int brokers) {
        return (perHour + perBrokerHour * brokers) * HOURS_PER_MONTH;
    }
}
