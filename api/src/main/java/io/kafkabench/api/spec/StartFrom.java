package io.kafkabench.api.spec;

/** Where a read-only test begins. */
public enum StartFrom {
    Earliest,
    Latest
}
