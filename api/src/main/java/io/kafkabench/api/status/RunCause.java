package io.kafkabench.api.status;

/** Says why a run happened. */
public enum RunCause {
    Created,
    SpecChanged,
    Schedule,
    ClusterChange
}
