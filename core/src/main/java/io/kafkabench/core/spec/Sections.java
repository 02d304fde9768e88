package io.kafkabench.core.spec;

import com.fasterxml.jackson.databind.node.MissingNode;
import org.jspecify.annotations.Nullable;

/** Reads the optional sections of a spec. */
public final class Sections {
    private static final ClassValue<Record> EMPTY = new ClassValue<>() {
        @Override
        protected Record computeValue(Class<?> type) {
            return RecordBinder.bind(MissingNode.getInstance(), type.asSubclass(Record.class));
        }
    };

    private Sections() {}

    /** Returns the section or, if it was left out, one whose fields are all null. */
    public static <T extends Record> T orEmpty(@Nullable T section, Class<T> type) {
        return section != null ? section : type.cast(EMPTY.get(type));
    }
}
