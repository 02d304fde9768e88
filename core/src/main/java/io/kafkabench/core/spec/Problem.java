package io.kafkabench.core.spec;

import org.jspecify.annotations.Nullable;

/** One thing wrong with a spec: where, what was written, and what to write. */
public record Problem(String field, @Nullable String value, String remedy) {
    private static final int MAX_QUOTED = 80;

    @Override
    public String toString() {
        if (value == null) {
            return field + ": " + remedy;
        }
        return field + ": \"" + (value.length() > MAX_QUOTED ? value.substring(0, MAX_QUOTED) + "..." : value) + "\" "
                + remedy;
    }
}
