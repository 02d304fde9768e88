package io.kafkabench.core.plan;

import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Trial;
import java.util.List;
import java.util.Optional;

/** Holds a step's plan, its place in the run, and the thresholds that it must meet. */
public record Step(StepPlan plan, Trial trial, Candidate candidate, List<Threshold> thresholds, Optional<Price> price) {
    public boolean isOfSearch() {
        return trial.rate() != null;
    }
}
