package io.kafkabench.core.experiment;

import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.FinishedStep;
import java.util.List;
import java.util.Optional;

/** Runs each candidate {@code repeat} times, and merges its steps. */
record Rounds(RunPlanner planner, Baseline baseline) implements Experiment {
    private int steps() {
        return planner.candidates().size() * planner.repeats();
    }

    @Override
    public Optional<Trial> next(List<FinishedStep> finished) {
        return finished.size() == steps()
                ? Optional.empty()
                : Optional.of(
                        new Trial(finished.size() / planner.repeats(), finished.size() % planner.repeats(), null));
    }

    @Override
    public boolean nextIsLast(List<FinishedStep> finished) {
        return finished.size() + 1 == steps();
    }

    @Override
    public boolean hasSteps() {
        return planner.isSweep() || planner.repeats() > 1;
    }

    @Override
    public Conclusion conclude(StepResults steps) {
        List<Conclusion.Outcome> outcomes = steps.candidates()
                .map(each -> new RepeatSummary(planner, baseline, each, steps).outcome())
                .toList();
        return new Conclusion(
                outcomes,
                () -> hasSteps()
                        ? Conclusion.ofAll(
                                outcomes,
                                steps.finished().stream()
                                        .map(FinishedStep::phase)
                                        .toList(),
                                "steps",
                                Reason.ThresholdsMet)
                        : outcomes.get(0).result().verdict());
    }
}
