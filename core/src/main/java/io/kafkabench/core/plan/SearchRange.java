package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.SearchSpec;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.plan.RecordPlan;
import java.util.OptionalDouble;

/**
 * Holds the rates between which a search looks, in records per second, and how close it must come, as a share.
 *
 * @param todaysRate the sum of the workloads' own rates if the search starts there, as that of an imported load does
 */
public record SearchRange(double minRate, double maxRate, double precision, OptionalDouble todaysRate) {
    public static final int MAX_STEPS = 25;

    /** A soak counts as two of those steps, since it needs no other to confirm it. */
    public static final int MAX_SOAKS = (MAX_STEPS + 1) / 2;

    static SearchRange of(BenchmarkSpec spec, FieldParser fields) {
        SearchSpec search = requireNonNull(spec.search());
        StepPlanner load = new StepPlanner(spec, fields);
        RecordPlan records = load.meanRecords();
        double min = fields.fixedRate("search.minRate", search.minRate(), TimelinePlanner.DEFAULT_RATE, records);
        double max = fields.fixedRate("search.maxRate", search.maxRate(), 2 * min, records);
        if (max <= min) {
            fields.refuse(
                    "search.maxRate",
                    search.maxRate(),
                    "must be above minRate, " + Decimals.exact(min) + " records per second");
        }
        return new SearchRange(
                min,
                max,
                requireNonNullElse(search.precisionPercent(), 5) / 100.0,
                load.statedRate().stream()
                        .filter(rate -> Math.abs(rate / min - 1) <= 0.1)
                        .findFirst());
    }
}
