package io.kafkabench.core.run;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.status.RunStatus;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the state machine asks of its driver, where the answer is too large or too rarely needed to be observed on every pass. */
public interface Platform {
    /** Throws {@link InvalidSpecException} for a spec that this platform cannot or may not run. */
    void check(BenchmarkSpec spec);

    /** How long workers need to hear of a start instant. */
    Duration startLead();

    /** Words for the run that this one must wait for, if there is one. See {@link Turns}. */
    Optional<String> ahead(RunStatus queued);

    Optional<byte[]> finalReport(String runId, int worker);

    /** Keeps a result, and returns why not if the platform refuses it. Saving again replaces it. */
    Optional<String> save(StepResult step);

    Optional<String> save(RunResult run);

    /** The name of the ConfigMap that a run's result is saved in, on a platform that has those. */
    @Nullable
    String resultName(String runId);

    Optional<StepResult> stepResult(String runId, int step);

    /** The latest passed run of another benchmark, if one is named; or else this benchmark's run {@code own}. */
    Optional<RunResult> baseline(@Nullable String benchmark, @Nullable String own);
}
