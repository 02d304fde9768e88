package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.ValidationRule;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures the consumer lag at which the producers pause and resume. */
@ValidationRule(
        value = "!has(self.resumeLag) || self.resumeLag < self.maxLag",
        message = "resumeLag must be less than maxLag")
@RecordBuilder
public record BackpressureSpec(
        @JsonPropertyDescription("The producers pause when this many records have been sent and not yet processed.")
        @Required
        @Min(1)
        @Max(Bounds.COUNT)
        Long maxLag,

        @JsonPropertyDescription(
                "The producers resume when lag has fallen to this many records. Default: half of maxLag.")
        @Min(0)
        @Max(Bounds.COUNT)
        @Nullable
        Long resumeLag) {}
