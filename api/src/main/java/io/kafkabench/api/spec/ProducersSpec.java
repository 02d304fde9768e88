package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Size;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The write load. */
@RecordBuilder
public record ProducersSpec(
        @JsonPropertyDescription(
                "Producer clients over all workers; 0 for a read-only test of existing topics. Default: one "
                        + "for each worker.")
        @Min(0)
        @Max(Bounds.CLIENTS)
        @Nullable
        Integer count,

        @JsonPropertyDescription(
                "The load over all producers: records a second (60000, 0.5), value bytes a second (120MB/s, "
                        + "100MiB/s), or Unlimited. Default 1000.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String rate,

        @JsonPropertyDescription("Ends the window after this many records over all producers.")
        @Min(1)
        @Max(Bounds.COUNT)
        @Nullable
        Long records,

        @JsonPropertyDescription("A higher rate for part of every period.") @Nullable
        BurstSpec burst,

        @JsonPropertyDescription("Pauses the producers while the slowest group is too far behind.") @Nullable
        BackpressureSpec backpressure,

        @JsonPropertyDescription(
                "Writes in transactions. Only committed records count, and consumers read with " + "read_committed.")
        @Nullable
        TransactionSpec transaction,

        @JsonPropertyDescription("Producer settings, under Kafka's own keys. They override kafka.config.")
        @Size(max = 100)
        @Nullable
        Map<String, AnyType> config) {}
