package io.kafkabench.core.spec;

import static java.util.stream.Collectors.joining;

import io.kafkabench.protocol.text.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reports a spec that cannot be run, with every problem that was found in it. */
public final class InvalidSpecException extends RuntimeException {
    private final List<Problem> problems;

    public InvalidSpecException(List<Problem> problems) {
        this.problems = List.copyOf(problems);
    }

    public InvalidSpecException(String field, @Nullable String value, String remedy) {
        this(List.of(new Problem(field, value, remedy)));
    }

    public List<Problem> problems() {
        return problems;
    }

    @Override
    public String getMessage() {
        return problems.stream().map(Problem::toString).collect(joining("; "));
    }
}
