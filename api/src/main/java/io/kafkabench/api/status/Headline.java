package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Cost;
import io.kafkabench.api.results.Disruption;
import io.kafkabench.api.results.Results;
import org.jspecify.annotations.Nullable;

/** Holds the main metrics, under the same paths as in {@link Results}. */
public record Headline(
        @JsonPropertyDescription("What the producers wrote.") @Nullable
        Flow produce,

        @JsonPropertyDescription("What the consumers read, summed over groups.") @Nullable
        Flow consume,

        @JsonPropertyDescription("The time from when a record was scheduled until its acknowledgement.") @Nullable
        Tail ackLatency,

        @JsonPropertyDescription("The time from when a record was scheduled until it reached a consumer.") @Nullable
        Tail endToEndLatency,

        @JsonPropertyDescription("The throughput in relation to the price in spec.cost.") @Nullable
        Cost cost,

        @JsonPropertyDescription("The worst disruption, if there was one.") @Nullable
        Disruption disruption) {

    public record Flow(
            @JsonPropertyDescription("The records per second.")
            double recordsPerSecond,

            @JsonPropertyDescription("The bytes per second.")
            double bytesPerSecond) {}

    public record Tail(
            @JsonPropertyDescription("The median.") double p50Ms,
            @JsonPropertyDescription("The 99th percentile.") double p99Ms) {}

    public static Headline of(Results results) {
        return Documents.JSON.convertValue(results, Headline.class);
    }
}
