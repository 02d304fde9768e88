package io.kafkabench.api.spec;

/** Selects the engine that generates the load. */
public enum EngineKind {
    Client,
    Batch
}
