package io.kafkabench.core.run;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.core.cluster.BrokerResources;
import io.kafkabench.core.experiment.Baseline;
import io.kafkabench.core.schedule.RunQueue;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.protocol.kubernetes.Rollouts;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Answers the state machine's questions about data that is too large, or too rarely needed, to observe on every pass.
 * No call changes anything.
 */
public interface Platform extends Baseline.Source {
    /** Throws {@link InvalidSpecException} for a spec that this platform cannot or may not run. */
    void check(BenchmarkSpec spec);

    /** Returns how far ahead the start must be set so that all workers receive it in time. */
    Duration startDelay();

    /** Returns the run that this one must wait for, if there is one. */
    Optional<RunQueue.Blocker> blockingRun(RunQueue queue);

    Optional<byte[]> finalReport(String runId, int worker);

    /** Returns the name of the ConfigMap for a run's result, or null on a platform without ConfigMaps. */
    @Nullable
    String resultName(String runId);

    Optional<StepResult> stepResult(String runId, int step);

    /** Returns the API server, if the run is in Kubernetes. It throws {@link BrokerResources.ForbiddenException} for what may not be read. */
    Optional<Rollouts.Api> kubernetes();

    /** Returns each worker's zone, or an empty text where it is unknown. Every worker must have started. */
    List<String> zones(int workers);
}
