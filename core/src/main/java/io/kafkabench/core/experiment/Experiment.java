package io.kafkabench.core.experiment;

import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.FinishedStep;
import java.util.List;
import java.util.Optional;

/** Chooses the trials of a run, and concludes from them. The same finished steps always give the same answers. */
public sealed interface Experiment permits Rounds, Searches {
    static Experiment of(RunPlanner planner, Baseline baseline) {
        return planner.isSearch() ? new Searches(planner, baseline) : new Rounds(planner, baseline);
    }

    /** Returns the trial that follows these steps, or empty once the run is complete. */
    Optional<Trial> next(List<FinishedStep> finished);

    /** Returns true if no trial can follow the one that comes after these steps, whatever its result. */
    boolean nextIsLast(List<FinishedStep> finished);

    /** Adds the thresholds to a step that only the experiment can work out. */
    default Step complete(Step step) {
        return step;
    }

    /** Returns true if a run of this many steps shows them one by one. */
    boolean listsSteps(int count);

    Conclusion conclude(StepResults steps);
}
