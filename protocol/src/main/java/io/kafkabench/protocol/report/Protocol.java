package io.kafkabench.protocol.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.RunStatus;
import java.util.Objects;

/**
 * Reads the documents that a driver and its workers exchange. Both must be of the same version.
 *
 * <p>Raise the version with any change that the other side's last release could misread. One thing never changes: the control
 * document's field {@code spec}, from which any later operator can clean up after the run.
 */
public final class Protocol {
    public static final int VERSION = 3;

    private Protocol() {}

    /** Throws {@link BadDocumentException} unless the text is a complete document of this version. */
    public static <T extends Record> T read(String text, Class<T> type) {
        JsonNode tree = Documents.parse(text);
        if (tree.path("protocol").asInt() != VERSION) {
            throw new BadDocumentException("it is not of version " + VERSION + " of the worker protocol");
        }
        return Documents.convert(tree, type);
    }

    /** Returns true if this run has workers that speak another version. */
    public static boolean isForeign(RunStatus run) {
        return run.stage().hasWorkers() && !Objects.equals(run.protocol(), VERSION);
    }
}
