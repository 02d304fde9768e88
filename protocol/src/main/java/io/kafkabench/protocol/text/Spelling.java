package io.kafkabench.protocol.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests the name that a user probably meant to type. */
public final class Spelling {
    private Spelling() {}

    public static Optional<String> nearest(String typed, Collection<String> names) {
        LevenshteinDistance distance = new LevenshteinDistance(Math.min(4, 1 + typed.length() / 4));
        ToIntFunction<String> edits =
                name -> distance.apply(typed.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
        return names.stream()
                .filter(name -> edits.applyAsInt(name) >= 0)
                .min(Comparator.comparingInt(edits).thenComparing(Comparator.naturalOrder()));
    }

    /** Returns "did you mean x?", or a list of all the names if none is close. */
    public static String suggest(String typed, Collection<String> names) {
        return nearest(typed, names)
                .map(name -> "did you mean " + name + "?")
                .orElseGet(() -> "use one of " + String.join(", ", names));
    }
}
