package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Holds the cluster's monthly bill, and the metrics that relate throughput to it. */
@RecordBuilder
public record Cost(
        @Nullable Double recordsPerSecondPerHourlyCost,
        @Nullable Double perGiB,

        @JsonPropertyDescription("The currency given in spec.cost.") @Nullable
        String currency,

        @Nullable Double perMonth,
        @Nullable Double brokersPerMonth,
        @Nullable Double storagePerMonth,
        @Nullable Double crossZonePerMonth) {}
