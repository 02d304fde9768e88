package io.kafkabench.core.merge;

import io.kafkabench.api.results.ResultsBuilder;
import io.kafkabench.api.results.WorkloadResult;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.plan.Price;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Holds the merged reports of one step. {@code sharedWarnings} are those of its workloads' warnings that are about them all. */
public record StepMeasurement(
        StepPlan plan, Measurement totals, List<Measurement> workloads, Set<Finding> sharedWarnings) {
    public Measurement of(Workload workload) {
        return workloads.get(workload.index());
    }

    /** Returns the workload's measurement, or the totals. */
    public Measurement of(Measure measure) {
        return measure.workload() == null
                ? totals
                : of(plan.workloads().stream()
                        .filter(measure::isAbout)
                        .findFirst()
                        .orElseThrow());
    }

    /** Returns the results of the named workloads as they are stored, without the metrics that only the whole step has. */
    public List<WorkloadResult> named() {
        return plan.workloads().stream()
                .filter(Workload::isNamed)
                .map(each -> {
                    Measurement own = of(each);
                    return new WorkloadResult(
                            each.name(),
                            Durations.seconds(each.startAfter()),
                            ResultsBuilder.builder(own.results()).brokers(null).build(),
                            own.histograms(),
                            own.phases(),
                            own.groups(),
                            own.series(),
                            own.environment());
                })
                .toList();
    }

    public StepMeasurement priced(Optional<Price> price) {
        return new StepMeasurement(
                plan,
                MeasurementBuilder.builder(totals)
                        .results(price.map(known -> Costs.addTo(this, known)).orElse(totals.results()))
                        .build(),
                workloads,
                sharedWarnings);
    }
}
