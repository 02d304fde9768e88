package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.ValidationRule;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** The bounds that lag is held between. */
@ValidationRule(
        value = "!has(self.resumeLag) || self.resumeLag < self.maxLag",
        message = "resumeLag must be less than maxLag")
@RecordBuilder
public record BackpressureSpec(
        @JsonPropertyDescription("Producers pause when this many records are sent and not yet processed.")
        @Required
        @Min(1)
        @Max(Bounds.COUNT)
        Long maxLag,

        @JsonPropertyDescription("Producers resume when lag has fallen to this. Default: half of maxLag.")
        @Min(0)
        @Max(Bounds.COUNT)
        @Nullable
        Long resumeLag) {}
