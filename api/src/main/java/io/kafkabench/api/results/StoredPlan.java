package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.Partitioning;

/** Holds a step's plan as its result stores it, with every default filled in. Only the parts that reports show are read back. */
public record StoredPlan(@JsonValue JsonNode json) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public StoredPlan {}

    public int index() {
        return json.path("index").asInt();
    }

    /** Returns the whole step's timeline. */
    public Timeline timeline() {
        return Documents.convert(json.path("timeline"), Timeline.class);
    }

    /** Returns the plan of one of the step's named workloads. */
    public StoredPlan workload(int index) {
        return new StoredPlan(json.path("workloads").path(index).path("plan"));
    }

    /** Returns true if KafkaProducer chose the partitions in any workload. */
    public boolean kafkaPartitions() {
        return json.findValuesAsText("partitioning").contains(Partitioning.Kafka.name());
    }
}
