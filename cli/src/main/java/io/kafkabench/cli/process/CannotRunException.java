package io.kafkabench.cli.process;

/** The input is fine, and something else stands in the way. */
public final class CannotRunException extends RuntimeException {
    public CannotRunException(String message) {
        super(message);
    }
}
