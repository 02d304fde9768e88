package io.kafkabench.core.run;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.summary.Baseline;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Answers the state machine's questions where the answer is too large, or too seldom needed, to observe on every pass. No call changes anything. */
public interface Platform extends Baseline.Source {
    /** Throws {@link InvalidSpecException} for a spec that this platform cannot or may not run. */
    void check(BenchmarkSpec spec);

    /** How long workers need to hear of a start instant. */
    Duration startLead();

    /** Words for the run that this one must wait for, if there is one. See {@link RunQueue}. */
    Optional<String> ahead(RunStatus queued);

    Optional<byte[]> finalReport(String runId, int worker);

    /** The name of the ConfigMap that a run's result is saved in, on a platform that has those. */
    @Nullable
    String resultName(String runId);

    Optional<StepResult> stepResult(String runId, int step);
}
