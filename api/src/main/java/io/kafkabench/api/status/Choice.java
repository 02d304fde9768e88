package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds the answer to {@code spec.choose}. */
public record Choice(
        @JsonPropertyDescription("The best candidate. It is absent if there is no clear winner.") @Nullable
        String name,

        @JsonPropertyDescription(
                "Without a clear winner, up to 20 candidates that cannot be told apart, the best-looking first.")
        List<String> ties,

        @JsonPropertyDescription("The answer in words, with how sure it is.")
        String message) {}
