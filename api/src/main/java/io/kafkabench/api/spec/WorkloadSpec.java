package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Configures one of several loads that run together. */
@RecordBuilder
public record WorkloadSpec(
        @JsonPropertyDescription(
                "The name under which its results appear, and by which thresholds and sweeps refer to it.")
        @Required
        @Size(min = 1, max = 32)
        @io.fabric8.generator.annotation.Pattern("^[a-zA-Z0-9][a-zA-Z0-9_-]*$")
        String name,

        @JsonPropertyDescription("Its topics. By default the run creates one topic for it.") @Nullable
        TopicSpec topic,

        @JsonPropertyDescription("The size and content of its records.") @Nullable
        RecordsSpec records,

        @JsonPropertyDescription("Its producers and their rate.") @Nullable
        ProducersSpec producers,

        @JsonPropertyDescription("Its consumers and their groups.") @Nullable
        ConsumersSpec consumers,

        @JsonPropertyDescription("The records to write before the window opens, which its consumers then read.")
        @Nullable
        BacklogSpec backlog,

        @JsonPropertyDescription(
                "How long after the window opens it starts. A workload that starts later has no warm-up. Default 0s.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String startAfter,

        @JsonPropertyDescription(
                "How long it runs. With a record count, a backlog or a read from Earliest, it is a deadline. Default: the rest of the window.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String duration,

        @JsonPropertyDescription("Phases for this workload alone. Use it instead of its duration.")
        @Size(min = 1, max = 16)
        @Nullable
        List<PhaseSpec> phases) {}
