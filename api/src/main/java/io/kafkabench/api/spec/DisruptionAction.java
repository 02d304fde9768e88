package io.kafkabench.api.spec;

/** Lists what a disruption can do. Add is only for consumers. */
public enum DisruptionAction {
    Restart,
    Kill,
    RollingRestart,
    Freeze,
    Add
}
