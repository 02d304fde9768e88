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
 * Holds the rates between which a search looks, in records per second, or the values of its field, and how close it must come, as a share.
 *
 * @param todaysRate the sum of the workloads' own rates if the search starts there, as that of an imported load does
 */
public record SearchRange(double minRate, double maxRate, double precision, OptionalDouble todaysRate) {
    public static final int MAX_STEPS = 25;

    /** A soak counts as two of those steps, since it needs no other to confirm it. */
    public static final int MAX_SOAKS = (MAX_STEPS + 1) / 2;

    static SearchRange of(BenchmarkSpec spec, FieldParser fields) {
        SearchSpec search = requireNonNull(spec.search());
        double precision = requireNonNullElse(search.precisionPercent(), 5) / 100.0;
        if (search.field() != null) {
            return ofField(search, precision, fields);
        }
        fields.forbid("search.min", search.min(), "needs search.field. For a rate, use minRate");
        fields.forbid("search.max", search.max(), "needs search.field. For a rate, use maxRate");
        if (search.maxRate() == null) {
            fields.refuse("search.maxRate", null, "is required, unless search.field names something else to search");
        }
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
                precision,
                load.statedRate().stream()
                        .filter(rate -> Math.abs(rate / min - 1) <= 0.1)
                        .findFirst());
    }

    private static SearchRange ofField(SearchSpec search, double precision, FieldParser fields) {
        String why = "cannot go with search.field, whose steps all have the load's own rate and duration";
        fields.forbid("search.minRate", search.minRate(), why);
        fields.forbid("search.maxRate", search.maxRate(), why);
        fields.forbid("search.soak", search.soak(), why);
        fields.forbid(
                "search.workload",
                search.workload(),
                "cannot go with search.field. Name the workload in the field, as in workloads.NAME.topic.partitions");
        int min = requireNonNullElse(search.min(), 1);
        if (search.max() == null || search.max() <= min) {
            fields.refuse("search.max", search.max(), "is required with search.field, and must be above min, " + min);
        }
        return new SearchRange(min, requireNonNullElse(search.max(), min), precision, OptionalDouble.empty());
    }
}
