package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures connections that are made beside the load, and carry no records. */
@RecordBuilder
public record ConnectionsSpec(
        @JsonPropertyDescription("How many connections are logged in and held open, over all workers and brokers.")
        @Min(1)
        @Max(10_000_000)
        @Nullable
        Integer open,

        @JsonPropertyDescription("How many more are made, logged in and closed each second.")
        @Min(1)
        @Max(1_000_000)
        @Nullable
        Integer perSecond) {}
