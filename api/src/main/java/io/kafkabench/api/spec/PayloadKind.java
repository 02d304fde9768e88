package io.kafkabench.api.spec;

/** Selects the content of generated record values. */
public enum PayloadKind {
    Random,
    Zeros,
    Text,
    Json,
    LogLine,
    Mixed
}
