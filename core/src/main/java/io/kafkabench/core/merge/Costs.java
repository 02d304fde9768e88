package io.kafkabench.core.merge;

import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Cost;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.core.plan.Step;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** Calculates the cost metrics from the cluster's price and the measured throughput. */
final class Costs {
    private static final double GIB = 1 << 30;

    private Costs() {}

    /** Returns the results with their cost section, if there is a price and any throughput. */
    static Results addTo(MetricValues values, Step.@Nullable Price price) {
        Results results = values.results();
        return price == null
                ? results
                : values.putSection("cost", of(price, results.produce(), results.consume()))
                        .results();
    }

    private static @Nullable Cost of(Step.Price price, @Nullable Produce produce, @Nullable Consume consume) {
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
