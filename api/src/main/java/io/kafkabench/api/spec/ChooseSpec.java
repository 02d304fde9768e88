package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Names the metric by which the best candidate is chosen. */
@RecordBuilder
public record ChooseSpec(
        @JsonPropertyDescription("The metric that should be lowest, such as endToEndLatency.p99Ms.")
        @Size(min = 1, max = 200)
        @Nullable
        String lowest,

        @JsonPropertyDescription("The metric that should be highest, such as capacity.recordsPerSecond.")
        @Size(min = 1, max = 200)
        @Nullable
        String highest) {}
