package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Cost;
import io.kafkabench.api.results.Results;
import org.jspecify.annotations.Nullable;

/** The main figures, under the same paths as in {@link Results}. */
public record Headline(
        @JsonPropertyDescription("What the producers wrote.") @Nullable
        Flow produce,

        @JsonPropertyDescription("What the consumers read, summed over groups.") @Nullable
        Flow consume,

        @JsonPropertyDescription("From due time to acknowledgement.") @Nullable
        Tail ackLatency,

        @JsonPropertyDescription("From due time to a consumer.") @Nullable
        Tail endToEndLatency,

        @JsonPropertyDescription("The figures per unit of spec.cost.") @Nullable
        Cost cost) {
    public record Flow(
            @JsonPropertyDescription("Records a second.") double recordsPerSecond,

            @JsonPropertyDescription("Value bytes a second.")
            double bytesPerSecond) {}

    public record Tail(
            @JsonPropertyDescription("The median.") double p50Ms,
            @JsonPropertyDescription("The 99th percentile.") double p99Ms) {}

    public static Headline of(Results results) {
        return Documents.JSON.convertValue(results, Headline.class);
    }
}
