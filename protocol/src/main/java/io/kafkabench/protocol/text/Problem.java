package io.kafkabench.protocol.text;

import org.jspecify.annotations.Nullable;

/** Describes one problem in a spec: the field, the value that it has, and what to write instead. */
public record Problem(String field, @Nullable String value, String remedy) {
    private static final int MAX_QUOTED = 80;

    /** Leaves out a value that may be a credential. */
    public Problem {
        value = value == null || CredentialDetector.mayReveal(field, value) ? null : value;
    }

    @Override
    public String toString() {
        if (value == null) {
            return field + ": " + remedy;
        }
        return field + ": \"" + (value.length() > MAX_QUOTED ? value.substring(0, MAX_QUOTED) + "..." : value) + "\" "
                + remedy;
    }
}
