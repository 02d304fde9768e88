package io.kafkabench.cli.process;

/** Thrown when the user's arguments or files are wrong. The message says what is wrong and what to write instead. */
public final class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }
}
