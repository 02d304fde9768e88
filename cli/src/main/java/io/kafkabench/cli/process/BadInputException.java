package io.kafkabench.cli.process;

/** Something that the person typed or wrote is wrong. The message says what, and what to write instead. */
public final class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }
}
