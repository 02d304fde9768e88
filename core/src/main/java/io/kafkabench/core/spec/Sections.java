package io.kafkabench.core.spec;

import io.kafkabench.api.exchange.Documents;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The optional sections of a spec. */
public final class Sections {
    private Sections() {}

    /** A section that was left out reads as one whose fields were all left out. */
    public static <T extends Record> T orEmpty(@Nullable T section, Class<T> type) {
        return section != null ? section : Documents.JSON.convertValue(Map.of(), type);
    }
}
