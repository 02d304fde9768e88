package io.kafkabench.core.verdict;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.protocol.plan.Finding;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Writes the sentences about one step. Each piece of advice goes with the first sentence that needs it. */
final class Wording {
    private static final int MAX_WORKLOADS_QUOTED = 2;

    private final Set<String> given = new HashSet<>();

    String of(String evidence, String advice) {
        return advice.isEmpty() || !given.add(advice) ? evidence : evidence + ". " + advice;
    }

    Ending ending(Phase phase, Finding finding) {
        return Ending.of(phase, finding.reason(), of(finding.evidence(), finding.advice()));
    }

    /** Writes one warning for findings of the same reason. */
    Notice warning(List<Finding> alike) {
        int more = alike.size() - MAX_WORKLOADS_QUOTED;
        return Notice.of(
                alike.get(0).reason(),
                alike.stream()
                                .limit(MAX_WORKLOADS_QUOTED)
                                .map(each -> of(each.evidence(), each.advice()))
                                .collect(joining(". "))
                        + (more > 0 ? ". The like was seen in " + more + " more of the workloads" : ""));
    }
}
