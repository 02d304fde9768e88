package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Names a topic whose latest records are read once, and then sent again and again. */
@RecordBuilder
public record SampleSpec(
        @JsonPropertyDescription("The topic to read. It is never changed, and no consumer group is joined.")
        @Required
        @Size(min = 1, max = 249)
        @Pattern(Syntax.KAFKA_NAME)
        String topic,

        @JsonPropertyDescription("The most records to read. Default 100000.") @Min(1) @Max(10000000) @Nullable
        Integer records,

        @JsonPropertyDescription("The most memory that the records may take in each worker, up to 1GiB. Default 64MiB.")
        @SchemaFrom(type = IntOrString.class)
        @ValidationRule(value = Syntax.SIZE_RULE, message = Syntax.SIZE_MESSAGE)
        @Nullable
        String maxBytes,

        @JsonPropertyDescription(
                "The cluster that holds the topic. It takes bootstrapServers, configSecret, tls, sasl and config, and inherits nothing. Default: the cluster in spec.kafka.")
        @Nullable
        KafkaSpec kafka) {}
