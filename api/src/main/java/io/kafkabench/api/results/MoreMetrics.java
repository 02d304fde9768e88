package io.kafkabench.api.results;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Normalizes the metrics that a section of the results holds by name. */
final class MoreMetrics {
    private MoreMetrics() {}

    /** Converts every number to a {@code Double}, so results stay equal when an API server rewrites 5.0 as 5. */
    static Map<String, Object> numbersOf(@Nullable Map<String, Object> fields) {
        return Stream.ofNullable(fields)
                .flatMap(map -> map.entrySet().stream())
                .filter(field -> field.getValue() instanceof Number)
                .collect(Collectors.toUnmodifiableMap(
                        Map.Entry::getKey, field -> ((Number) field.getValue()).doubleValue()));
    }
}
