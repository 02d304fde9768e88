package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** The figures of one step. Every numeric path here is a metric that thresholds can name. */
public record Results(
        @JsonPropertyDescription("True if the run ended early or a worker's figures are incomplete.")
        boolean partial,

        @JsonPropertyDescription("The measured span.") @Nullable
        Window window,

        @JsonPropertyDescription("What the producers wrote.") @Nullable
        Produce produce,

        @JsonPropertyDescription("What the consumers read, summed over groups.") @Nullable
        Consume consume,

        @JsonPropertyDescription(
                "From a record's due time to its acknowledgement, so a stall counts against every record that"
                        + " it delays.")
        @Nullable
        Latency ackLatency,

        @JsonPropertyDescription("From the call to send to the acknowledgement, as Kafka's own tool measures it.")
        @Nullable
        Latency ackLatencyFromSend,

        @JsonPropertyDescription("From a record's due time until a consumer takes it up.") @Nullable
        Latency endToEndLatency,

        @JsonPropertyDescription("The time that committing a transaction takes.") @Nullable
        Latency commitLatency,

        @JsonPropertyDescription("Records acknowledged and not yet processed by the slowest group.") @Nullable
        Lag lag,

        @JsonPropertyDescription("How much the producers were held back.") @Nullable
        Backpressure backpressure,

        @JsonPropertyDescription("What became of the acknowledged records, summed over groups.") @Nullable
        Delivery delivery,

        @JsonPropertyDescription("The figures per unit of spec.cost.") @Nullable
        Cost cost,

        @JsonPropertyDescription("How well the workers' clocks agree.") @Nullable
        ClockAccuracy clock) {}
