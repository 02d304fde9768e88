package io.kafkabench.api.spec;

/** The content of generated values. */
public enum PayloadKind {
    Random,
    Zeros,
    Text,
    Json,
    LogLine,
    Mixed
}
