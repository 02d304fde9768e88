package io.kafkabench.core.merge;

import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.protocol.DisruptionAttempt;
import java.util.List;

/**
 * Holds what became of a step's disruptions.
 *
 * @param planned how many the plan has
 * @param results one for each attempt that was done
 * @param carriedBefore true if the producers reached their rate until the first one
 */
public record MeasuredDisruptions(
        int planned, List<DisruptionAttempt> attempts, List<DisruptionResult> results, boolean carriedBefore) {
    public boolean happened() {
        return !results.isEmpty();
    }
}
