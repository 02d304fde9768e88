package io.kafkabench.api.spec;

/** Lists what can start a run besides a change of the spec and the schedule. */
public enum RerunTrigger {
    ClusterChange
}
