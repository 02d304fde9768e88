package io.kafkabench.api.spec;

/** Says how the key of each record is chosen. */
public enum KeyDistribution {
    None,
    RoundRobin,
    Uniform,
    Zipf
}
