package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes one named alternative to the spec: another cluster, other settings, or both. */
@RecordBuilder
public record VariantSpec(
        @JsonPropertyDescription("The name by which results and thresholds refer to it.")
        @Required
        @Size(min = 1, max = 32)
        @Pattern("^[a-zA-Z0-9][a-zA-Z0-9_-]*$")
        String name,

        @JsonPropertyDescription(
                "Its cluster, in place of spec.kafka. Of spec.monitoring, it then keeps only the ports.")
        @Nullable
        KafkaSpec kafka,

        @JsonPropertyDescription("Its brokers' metrics, in place of spec.monitoring.") @Nullable
        MonitoringSpec monitoring,

        @JsonPropertyDescription("Its price, in place of spec.cost.") @Nullable
        CostSpec cost,

        @JsonPropertyDescription(
                "The fields that it changes, by the paths that a sweep takes, such as producers.config.linger.ms.")
        @Size(max = 50)
        @Nullable
        Map<String, AnyType> set) {}
