package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Gives the price of the cluster under test. */
@RecordBuilder
public record CostSpec(
        @JsonPropertyDescription("What the cluster costs per hour, as a number above 0.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String perHour,

        @JsonPropertyDescription("A label for the cost, such as USD.") @Size(min = 1, max = 16) @Nullable
        String currency,

        @JsonPropertyDescription(
                "What each broker costs per hour. It is added to perHour, for the brokers in topic.placement or else for all.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String perBrokerHour,

        @JsonPropertyDescription("What one GiB of storage costs per month. It needs retention.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String perGiBMonth,

        @JsonPropertyDescription("For how long the records would be stored, such as 3d. It only prices storage.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String retention,

        @JsonPropertyDescription(
                "What one GiB costs that goes from one zone to another, with the charges of both sides.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String crossZonePerGiB,

        @JsonPropertyDescription(
                "The mean rate at which storage and traffic are priced, in the same format as producers.rate. Default: the measured rate.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String rate) {}
