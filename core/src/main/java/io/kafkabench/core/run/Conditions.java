package io.kafkabench.core.run;

import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.ConditionBuilder;
import io.kafkabench.api.status.Phase;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A phase as kstatus reads it: in progress until there is an outcome, current if that is Passed, and failed otherwise. */
final class Conditions {
    private Conditions() {}

    static List<Condition> of(Phase phase, String reason, String message, Benchmark benchmark, Instant now) {
        Map<String, Boolean> states = new LinkedHashMap<>();
        states.put("Ready", phase == Phase.Passed);
        states.put("Reconciling", !phase.isOutcome());
        states.put("Stalled", phase.isOutcome() && phase != Phase.Passed);
        states.put("Finished", phase.isOutcome());
        return states.entrySet().stream()
                .map(state -> {
                    String status = state.getValue() ? "True" : "False";
                    String since = Stream.ofNullable(benchmark.status().conditions())
                            .flatMap(List::stream)
                            .filter(last -> state.getKey().equals(last.getType()) && status.equals(last.getStatus()))
                            .map(last -> last.getLastTransitionTime())
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElse(now.truncatedTo(ChronoUnit.SECONDS).toString());
                    return new ConditionBuilder()
                            .withType(state.getKey())
                            .withStatus(status)
                            .withReason(reason)
                            .withMessage(message)
                            .withObservedGeneration(benchmark.generation())
                            .withLastTransitionTime(since)
                            .build();
                })
                .toList();
    }
}
