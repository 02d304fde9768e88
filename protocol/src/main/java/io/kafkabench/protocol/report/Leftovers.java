package io.kafkabench.protocol.report;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.KafkaObjects;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists the topics, groups and subjects that could not be deleted, with the server's reason if it gave one. */
public record Leftovers(
        List<String> topics,
        List<String> groups,
        @Nullable String cause,
        @Nullable List<String> subjects) {
    public static final Leftovers NONE = of(KafkaObjects.NONE, null);

    public static Leftovers of(KafkaObjects objects, @Nullable String cause) {
        return new Leftovers(objects.topics(), objects.groups(), cause, objects.subjects());
    }

    public KafkaObjects objects() {
        return new KafkaObjects(topics, groups, subjects);
    }

    /** Returns the objects of both, with the first cause that there is. */
    public Leftovers plus(Leftovers other) {
        BinaryOperator<List<String>> both = (first, second) ->
                Stream.concat(first.stream(), second.stream()).toList();
        return of(
                new KafkaObjects(
                        both.apply(topics, other.topics),
                        both.apply(groups, other.groups),
                        both.apply(
                                requireNonNullElse(subjects, List.of()),
                                requireNonNullElse(other.subjects, List.of()))),
                cause != null ? cause : other.cause);
    }
}
