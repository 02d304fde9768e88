package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a person asks for. Absent fields take the defaults that the planner holds. */
@ValidationRule(value = "!(has(self.duration) && has(self.phases))", message = "set duration or phases, not both")
@ValidationRule(value = "has(self.schedule) || !has(self.timeZone)", message = "timeZone needs a schedule")
@ValidationRule(
        value = "!(has(self.search) && has(self.repeat))",
        message = "a search confirms its own answer: leave out repeat")
@RecordBuilder
public record BenchmarkSpec(
        @JsonPropertyDescription("The Kafka cluster to measure, and how to connect to it.") @Required
        KafkaSpec kafka,

        @JsonPropertyDescription(
                "The topics to write and read. By default the run makes one and deletes it at the end.")
        @Nullable
        TopicSpec topic,

        @JsonPropertyDescription("The size and content of the records.") @Nullable
        RecordsSpec records,

        @JsonPropertyDescription("The write load.") @Nullable
        ProducersSpec producers,

        @JsonPropertyDescription("The read load.") @Nullable ConsumersSpec consumers,

        @JsonPropertyDescription("Records to write before the consumers start. The window times their drain.") @Nullable
        BacklogSpec backlog,

        @JsonPropertyDescription(
                "Load that runs before the window and is not measured; 0s for none. Default 10s. Backlog and "
                        + "read-only tests have none.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String warmup,

        @JsonPropertyDescription(
                "The length of the measured window, 1s to 30d. Default 30s. With a record count, a backlog or"
                        + " a read from Earliest it is a deadline, and the default is 1h.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String duration,

        @JsonPropertyDescription(
                "Parts of the window, each with its own rate or processing time. In place of duration.")
        @Size(min = 1, max = 16)
        @Nullable
        List<PhaseSpec> phases,

        @JsonPropertyDescription(
                "How long after the window to wait for acknowledgements and for the consumers to catch up, 1s"
                        + " to 24h. Default 30s.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String drainTimeout,

        @JsonPropertyDescription(
                "Client is KafkaProducer and KafkaConsumer, and measures what applications will see. Batch "
                        + "writes and reads whole batches, and finds the cluster's ceiling with far fewer workers. "
                        + "Default Client.")
        @Nullable
        EngineKind engine,

        @JsonPropertyDescription(
                "Rules that must hold for the run to pass, as \"<metric> <operator> <value>\", such as "
                        + "\"endToEndLatency.p99Ms < 50\". A metric is any numeric path under status.results.")
        @Size(max = 50)
        @Nullable
        List<String> thresholds,

        @JsonPropertyDescription(
                "Fields to vary. Every combination of their values is one step, up to 500 steps in all.")
        @Size(min = 1, max = 8)
        @Nullable
        List<SweepSpec> sweep,

        @JsonPropertyDescription(
                "Finds the highest rate that Kafka sustains within the thresholds. Its steps default to 5s of"
                        + " warm-up and 20s.")
        @Nullable
        SearchSpec search,

        @JsonPropertyDescription("Runs each step this many times, pools the figures and gives their spread. Default 1.")
        @Min(1)
        @Max(100)
        @Nullable
        Integer repeat,

        @JsonPropertyDescription(
                "What \"baseline\" in a threshold stands for. Default: this benchmark's first passed run of "
                        + "the same workload.")
        @Nullable
        BaselineSpec baseline,

        @JsonPropertyDescription("The cluster's price, for figures per unit of cost.") @Nullable
        CostSpec cost,

        @JsonPropertyDescription("Guards against filling the Kafka cluster.") @Nullable
        LimitsSpec limits,

        @JsonPropertyDescription("The pods that generate the load.") @Nullable
        WorkersSpec workers,

        @JsonPropertyDescription(
                "Queue waits until no other run uses the same Kafka cluster, first come first served. Allow "
                        + "starts at once. Default Queue.")
        @Nullable
        Concurrency concurrency,

        @JsonPropertyDescription(
                "Runs with the same key are on the same Kafka cluster. Default: the bootstrap servers, or "
                        + "else the configSecret.")
        @Size(min = 1, max = 253)
        @Nullable
        String concurrencyKey,

        @JsonPropertyDescription(
                "A five-field cron expression. The benchmark runs when it is first applied, and then on each "
                        + "tick.")
        @Size(min = 1, max = 128)
        @Nullable
        String schedule,

        @JsonPropertyDescription("The schedule's time zone, such as Europe/Paris. Default UTC.")
        @Size(min = 1, max = 64)
        @Nullable
        String timeZone,

        @JsonPropertyDescription(
                "How many runs keep their figures and full results. The baseline is kept besides. Default 10.")
        @Min(1)
        @Max(30)
        @Nullable
        Integer historyLimit,

        @JsonPropertyDescription("Any text or number. Changing it runs the benchmark again.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String rerun,

        @JsonPropertyDescription("True stops the current run and starts no other. Default false.") @Nullable
        Boolean suspend) {}
