package io.kafkabench.api.spec;

import io.fabric8.kubernetes.client.Client;
/** What carries the load. */
public enum EngineKind {
    Client,
    Batch
}
