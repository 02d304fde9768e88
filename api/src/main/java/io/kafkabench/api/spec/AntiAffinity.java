package io.kafkabench.api.spec;

/** Says whether each worker gets a node of its own. */
public enum AntiAffinity {
    Required,
    Preferred,
    None
}
