package io.kafkabench.core.plan;

import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Trial;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Holds a step's plan, its place in the run, and the thresholds that it must meet.
 *
 * @param compared the metrics that the run compares, which the step must therefore measure
 */
public record Step(
        StepPlan plan,
        Trial trial,
        Candidate candidate,
        List<Threshold> thresholds,
        List<Measure> compared,
        Optional<Price> price) {
    public boolean isOfSearch() {
        return trial.rate() != null;
    }

    public Step with(List<Threshold> more) {
        return new Step(
                plan,
                trial,
                candidate,
                Stream.concat(thresholds.stream(), more.stream()).toList(),
                compared,
                price);
    }
}
