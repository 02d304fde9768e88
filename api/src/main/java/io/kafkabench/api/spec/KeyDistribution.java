package io.kafkabench.api.spec;

/** How record keys are drawn. */
public enum KeyDistribution {
    None,
    RoundRobin,
    Uniform,
    Zipf
}
