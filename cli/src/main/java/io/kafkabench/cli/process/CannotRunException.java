package io.kafkabench.cli.process;

/** Thrown when the input is valid but something else, such as an unreachable cluster, stops the command. */
public final class CannotRunException extends RuntimeException {
    public CannotRunException(String message) {
        super(message);
    }
}
