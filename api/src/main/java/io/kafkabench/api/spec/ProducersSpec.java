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

/** Configures the producers. */
@RecordBuilder
public record ProducersSpec(
        @JsonPropertyDescription(
                "The number of producers over all workers. Use 0 for a read-only test of existing topics."
                        + " Default: one per worker.")
        @Min(0)
        @Max(Bounds.CLIENTS)
        @Nullable
        Integer count,

        @JsonPropertyDescription("The total rate of all producers: records per second (60000, 0.5), bytes per second"
                + " (120MB/s, 100MiB/s), or Unlimited. Default 1000.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String rate,

        @JsonPropertyDescription("Ends the window once the producers have sent this many records in total.")
        @Min(1)
        @Max(Bounds.COUNT)
        @Nullable
        Long records,

        @JsonPropertyDescription("Raises the rate for part of every period.") @Nullable
        BurstSpec burst,

        @JsonPropertyDescription("Pauses the producers while the slowest group is too far behind.") @Nullable
        BackpressureSpec backpressure,

        @JsonPropertyDescription(
                "Writes in transactions. Only committed records count, and consumers read with " + "read_committed.")
        @Nullable
        TransactionSpec transaction,

        @JsonPropertyDescription("Producer settings, under their Kafka names. They override kafka.config.")
        @Size(max = 100)
        @Nullable
        Map<String, AnyType> config,

        @JsonPropertyDescription(
                "Who chooses each record's partition. With Even, kafkabench hashes keys as Kafka does, and gives records without a key to the partitions in turn. With Kafka, KafkaProducer chooses, and partitioner.* settings apply. Default Even.")
        @Nullable
        Partitioning partitioning) {}
