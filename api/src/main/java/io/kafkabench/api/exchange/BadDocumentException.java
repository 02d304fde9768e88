package io.kafkabench.api.exchange;

import static java.util.Objects.requireNonNull;

/** A document that is corrupt, incomplete or someone else's. The message completes "cannot be read: ". */
public final class BadDocumentException extends RuntimeException {
    public BadDocumentException(String why) {
        super(why);
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}
