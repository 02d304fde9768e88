package io.kafkabench.api.spec;

import io.fabric8.generator.annotation.Required;
/** Whether each worker gets a node of its own. */
public enum AntiAffinity {
    Required,
    Preferred,
    None
}
