package io.kafkabench.api.spec;

/** Says where a read-only test starts reading. */
public enum StartFrom {
    Earliest,
    Latest
}
