package io.kafkabench.core.summary;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers the warnings of a run's steps into one for each reason, which names the steps that had it. */
final class RunWarnings {
    private static final int MAX_WARNINGS = 12;
    private static final int MAX_STEPS_NAMED = 5;

    /** By reason, and then by the name of the step. */
    private final Map<String, Map<String, String>> messages = new LinkedHashMap<>();

    /** {@code step} is empty for a warning that is about the whole run. */
    void add(String step, Notice warning) {
        messages.computeIfAbsent(warning.reason(), unused -> new LinkedHashMap<>())
                .putIfAbsent(step, warning.message());
    }

    /** A warning about the plan says nothing new if a step has given one of the same reason. */
    void addUnlessPresent(Notice warning) {
        if (!messages.containsKey(warning.reason())) {
            add("", warning);
        }
    }

    /** Quotes the warnings of the step {@code shown} where it has them, since they do not repeat the advice in its verdict. */
    List<Notice> all(String shown) {
        // The warning of a changed cluster must survive the limit, since it keeps the run from being a baseline.
        return messages.entrySet().stream()
                .sorted(Comparator.comparing(each -> !each.getKey().equals(Reason.ClusterChanged.name())))
                .limit(MAX_WARNINGS)
                .map(each -> {
                    List<String> steps = each.getValue().keySet().stream()
                            .sorted(Comparator.comparing(step -> !step.equals(shown)))
                            .toList();
                    String first = (steps.get(0).isEmpty() ? "" : "At " + steps.get(0) + ": ")
                            + each.getValue().get(steps.get(0));
                    return new Notice(
                            each.getKey(),
                            steps.size() == 1
                                    ? first
                                    : first + ". It applies to " + steps.size() + " steps, also "
                                            + steps.stream()
                                                    .skip(1)
                                                    .limit(MAX_STEPS_NAMED)
                                                    .map(step -> "(" + step + ")")
                                                    .collect(joining(", "))
                                            + (steps.size() - 1 > MAX_STEPS_NAMED
                                                    ? " and the others that are marked"
                                                    : ""));
                })
                .toList();
    }
}
