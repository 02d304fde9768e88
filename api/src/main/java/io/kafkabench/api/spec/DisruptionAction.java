package io.kafkabench.api.spec;

/** Lists what a disruption can do to a broker. */
public enum DisruptionAction {
    Restart,
    Kill,
    RollingRestart,
    Freeze
}
