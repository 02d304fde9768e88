package io.kafkabench.core.summary;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.ConditionBuilder;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Maps a phase to kstatus conditions: in progress until the outcome, then current if Passed, or else failed. */
public final class Conditions {
    private Conditions() {}

    /** {@code current} still has the earlier conditions. An unchanged condition keeps its transition time. */
    public static List<Condition> of(BenchmarkStatus current, Instant now) {
        Phase phase = requireNonNull(current.phase());
        Map<String, Boolean> states = new LinkedHashMap<>();
        states.put("Ready", phase == Phase.Passed);
        states.put("Reconciling", !phase.isOutcome());
        states.put("Stalled", phase.isOutcome() && phase != Phase.Passed);
        states.put("Finished", phase.isOutcome());
        return states.entrySet().stream()
                .map(state -> {
                    String status = state.getValue() ? "True" : "False";
                    String since = Stream.ofNullable(current.conditions())
                            .flatMap(List::stream)
                            .filter(last -> state.getKey().equals(last.getType()) && status.equals(last.getStatus()))
                            .map(last -> last.getLastTransitionTime())
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElse(now.truncatedTo(ChronoUnit.SECONDS).toString());
                    return new ConditionBuilder()
                            .withType(state.getKey())
                            .withStatus(status)
                            .withReason(requireNonNullElse(current.reason(), phase.name()))
                            .withMessage(requireNonNullElse(current.message(), ""))
                            .withObservedGeneration(current.observedGeneration())
                            .withLastTransitionTime(since)
                            .build();
                })
                .toList();
    }
}
