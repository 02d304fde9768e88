package io.kafkabench.core.merge;

import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Cost;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.ResultsBuilder;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.Price;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Calculates the cost metrics from the cluster's price and the measured throughput. */
public final class Costs {
    private static final double GIB = 1 << 30;

    private Costs() {}

    /** Returns the results with their cost section, if there is a price and any throughput. */
    public static Results addTo(Results results, Optional<Price> price) {
        return price.map(known -> ResultsBuilder.builder(results)
                        .cost(of(known, results.produce(), results.consume()))
                        .build())
                .orElse(results);
    }

    private static @Nullable Cost of(Price price, @Nullable Produce produce, @Nullable Consume consume) {
        double records =
                produce != null ? produce.recordsPerSecond() : consume != null ? consume.recordsPerSecond() : 0;
        Double perGiB = produce == null || produce.bytesPerSecond() == 0
                ? null
                : BigDecimal.valueOf(price.perHour() / (produce.bytesPerSecond() * 3600 / GIB))
                        .round(new MathContext(4))
                        .doubleValue();
        return records == 0 ? null : new Cost(Decimals.round(records / price.perHour(), 2), perGiB, price.currency());
    }
}
