package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Holds the metrics of one step. A threshold can name any numeric path in it. */
@RecordBuilder
public record Results(
        @JsonPropertyDescription("True if the run ended early or a worker's metrics are incomplete.")
        boolean partial,

        @JsonPropertyDescription("The measurement window.") @Nullable
        Window window,

        @JsonPropertyDescription("What the producers wrote.") @Nullable
        Produce produce,

        @JsonPropertyDescription("What the consumers read, summed over groups.") @Nullable
        Consume consume,

        @JsonPropertyDescription(
                "The time from when a record was scheduled to be sent until its acknowledgement. A stall"
                        + " therefore counts against every record that it delays.")
        @Nullable
        Latency ackLatency,

        @JsonPropertyDescription(
                "The time from the call to send until the acknowledgement, as kafka-producer-perf-test measures it.")
        @Nullable
        Latency ackLatencyFromSend,

        @JsonPropertyDescription(
                "The time from when a record was scheduled to be sent until a consumer starts to process it.")
        @Nullable
        Latency endToEndLatency,

        @JsonPropertyDescription("The time that it takes to commit a transaction.") @Nullable
        Latency commitLatency,

        @JsonPropertyDescription("The acknowledged records that the slowest group has not yet processed.") @Nullable
        Lag lag,

        @JsonPropertyDescription("How often, and for how long, consumer lag paused the producers.") @Nullable
        Backpressure backpressure,

        @JsonPropertyDescription("What happened to the acknowledged records, summed over groups.") @Nullable
        Delivery delivery,

        @JsonPropertyDescription("The bill at the prices in spec.cost, and the throughput in relation to it.") @Nullable
        Cost cost,

        @JsonPropertyDescription("How well the workers' clocks agree.") @Nullable
        ClockAccuracy clock,

        @JsonPropertyDescription("For each metric, the value of the worst broker over the window.") @Nullable
        Brokers brokers,

        @JsonPropertyDescription("For each metric, the value of the worst disruption.") @Nullable
        Disruption disruption,

        @JsonPropertyDescription(
                "The time from when a record was scheduled until it was given to the producer. The latencies from the due time include it. It is absent with Unlimited.")
        @Nullable
        Latency sendDelay,

        @JsonPropertyDescription(
                "The traffic between zones. It is absent unless the workers' zones and the brokers' racks can be matched.")
        @Nullable
        CrossZone crossZone,

        @JsonPropertyDescription("The connections that spec.connections asked for.") @Nullable
        Connections connections,

        @JsonPropertyDescription(
                "The time from when one of connections.perSecond was due until its first answer, after TCP, TLS and SASL.")
        @Nullable
        Latency connectLatency) {}
