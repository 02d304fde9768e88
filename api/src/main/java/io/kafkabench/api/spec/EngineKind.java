package io.kafkabench.api.spec;

/** What carries the load. */
public enum EngineKind {
    Client,
    Batch
}
