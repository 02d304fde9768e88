package io.kafkabench.api.spec;

/** Whether each worker gets a node of its own. */
public enum AntiAffinity {
    Required,
    Preferred,
    None
}
