package io.kafkabench.api.exchange;

import static java.util.Objects.requireNonNull;

/** Reports a document that is corrupt, incomplete or from another run. Its message follows "cannot be read: ". */
public final class BadDocumentException extends RuntimeException {
    public BadDocumentException(String why) {
        super(why);
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}
