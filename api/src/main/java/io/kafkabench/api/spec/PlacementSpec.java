package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Puts a run's own topics on some of the cluster's brokers. */
@RecordBuilder
public record PlacementSpec(
        @JsonPropertyDescription("How many brokers hold the topics. They are taken from the racks in turn.")
        @Required
        @Min(1)
        @Max(1000)
        Integer brokers,

        @JsonPropertyDescription(
                "Broker leaves out the replicas of the busiest of those brokers, and Zone those of the busiest rack, as if it were down. Default None.")
        @Nullable
        Outage without) {}
