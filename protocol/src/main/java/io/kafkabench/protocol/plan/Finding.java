package io.kafkabench.protocol.plan;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;

/** Holds something that a plan or a step showed. {@code advice} says what to change, and is empty if there is nothing to add. */
public record Finding(Reason reason, String evidence, String advice) {
    public Finding(Reason reason, String evidence) {
        this(reason, evidence, "");
    }

    public Finding after(String opening) {
        return new Finding(reason, opening + evidence, advice);
    }

    public Finding about(Workload workload) {
        return new Finding(reason, workload.about(evidence), advice);
    }

    public Notice notice() {
        return Notice.of(reason, advice.isEmpty() ? evidence : evidence + ". " + advice);
    }
}
