package io.kafkabench.core.plan;

import io.kafkabench.api.spec.CostSpec;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.spec.FieldParser;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds what a cluster costs. */
public record Price(double perHour, @Nullable String currency) {
    static Optional<Price> of(@Nullable CostSpec cost, FieldParser fields) {
        if (cost == null) {
            return Optional.empty();
        }
        String text = cost.perHour().strip();
        if (!text.matches(Decimals.PATTERN) || Decimals.parse(text).signum() == 0) {
            fields.refuse("cost.perHour", text, "must be a number above 0, such as 0.60");
            return Optional.empty();
        }
        return Optional.of(new Price(Decimals.parse(text).doubleValue(), cost.currency()));
    }
}
