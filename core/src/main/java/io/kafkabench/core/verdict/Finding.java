package io.kafkabench.core.verdict;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.Workload;

/** Holds something that a step showed. {@code advice} says what to change, and is empty if there is nothing to add. */
record Finding(Reason reason, String evidence, String advice) {
    Finding(Reason reason, String evidence) {
        this(reason, evidence, "");
    }

    /** A worker's warning has its advice in its message. */
    static Finding of(Notice warning) {
        return new Finding(Reason.valueOf(warning.reason()), warning.message());
    }

    Finding after(String opening) {
        return new Finding(reason, opening + evidence, advice);
    }

    Finding about(Workload workload) {
        return new Finding(reason, workload.about(evidence), advice);
    }
}
