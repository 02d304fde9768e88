package io.kafkabench.core.spec;

import com.fasterxml.jackson.databind.node.MissingNode;
import org.jspecify.annotations.Nullable;

/** Reads the optional sections of a spec. */
public final class Sections {
    private Sections() {}

    /** Returns the section or, if it was left out, one whose fields are all null. */
    public static <T extends Record> T orEmpty(@Nullable T section, Class<T> type) {
        return section != null ? section : RecordBinder.bind(MissingNode.getInstance(), type);
    }
}
