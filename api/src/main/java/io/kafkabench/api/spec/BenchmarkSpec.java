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

/** Describes the benchmark that a user asks for. The planner fills in the defaults of absent fields. */
@ValidationRule(value = "!(has(self.duration) && has(self.phases))", message = "set duration or phases, not both")
@ValidationRule(value = "has(self.schedule) || !has(self.timeZone)", message = "timeZone needs a schedule")
@ValidationRule(
        value = "!(has(self.search) && has(self.repeat))",
        message = "a search repeats steps by itself: leave out repeat")
@RecordBuilder
public record BenchmarkSpec(
        @JsonPropertyDescription("The Kafka cluster to measure, and how to connect to it.") @Required
        KafkaSpec kafka,

        @JsonPropertyDescription(
                "The topics to write and read. By default the run creates one topic and deletes it at the end.")
        @Nullable
        TopicSpec topic,

        @JsonPropertyDescription("The size and content of the records.") @Nullable
        RecordsSpec records,

        @JsonPropertyDescription("The producers and the rate at which they write.") @Nullable
        ProducersSpec producers,

        @JsonPropertyDescription("The consumers and their groups.") @Nullable
        ConsumersSpec consumers,

        @JsonPropertyDescription(
                "The records to write before the consumers start. The run measures how long it takes to read them.")
        @Nullable
        BacklogSpec backlog,

        @JsonPropertyDescription("How long the load runs before measurement starts. Use 0s for no warm-up. Default 10s."
                + " Backlog and read-only tests have no warm-up.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String warmup,

        @JsonPropertyDescription(
                "The length of the measurement window, from 1s to 30d. Default 30s, or with disruptions enough to recover from each. With a record count, a"
                        + " backlog or a read from Earliest, it is a deadline, and the default is 1h.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String duration,

        @JsonPropertyDescription(
                "Divides the window into parts, each with its own rate or processing time. Use it instead of"
                        + " duration.")
        @Size(min = 1, max = 16)
        @Nullable
        List<PhaseSpec> phases,

        @JsonPropertyDescription(
                "How long to wait after the window for acknowledgements and for the consumers to catch up,"
                        + " from 1s to 24h. Default 30s.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String drainTimeout,

        @JsonPropertyDescription(
                "Client uses KafkaProducer and KafkaConsumer, and measures what applications will see. Batch"
                        + " writes and reads whole batches, and finds the cluster's maximum throughput with far fewer"
                        + " workers. Default Client.")
        @Nullable
        EngineKind engine,

        @JsonPropertyDescription(
                "The conditions that the run must meet to pass. Write each as \"<metric> <operator>"
                        + " <value>\", such as \"endToEndLatency.p99Ms < 50\". A metric is any numeric path under"
                        + " status.results. To limit it to one workload or phase, put \"workloads.NAME.\" or \"phases.NAME.\" before it.")
        @Size(max = 50)
        @Nullable
        List<String> thresholds,

        @JsonPropertyDescription(
                "The fields to vary. Every combination of their values is one step, and a run can have up to"
                        + " 500 steps.")
        @Size(min = 1, max = 8)
        @Nullable
        List<SweepSpec> sweep,

        @JsonPropertyDescription(
                "Finds the highest rate that Kafka sustains within the thresholds. By default each step warms"
                        + " up for 5s and measures for 20s.")
        @Nullable
        SearchSpec search,

        @JsonPropertyDescription(
                "The number of rounds. A round runs each variant and combination once, in a random order. Default 1. It is 2 with a threshold on the baseline, and 4 with variants or choose.")
        @Min(1)
        @Max(100)
        @Nullable
        Integer repeat,

        @JsonPropertyDescription(
                "What \"baseline\" in a threshold refers to. Default: this benchmark's first five passed runs of the same workload.")
        @Nullable
        BaselineSpec baseline,

        @JsonPropertyDescription("The cluster's price, from which the cost metrics are calculated.") @Nullable
        CostSpec cost,

        @JsonPropertyDescription("The limits that keep a run from filling the Kafka cluster.") @Nullable
        LimitsSpec limits,

        @JsonPropertyDescription("The pods that generate the load.") @Nullable
        WorkersSpec workers,

        @JsonPropertyDescription(
                "Queue waits until no other run uses the same Kafka cluster, and waiting runs start in order"
                        + " of arrival. Allow starts at once. Default Queue.")
        @Nullable
        Concurrency concurrency,

        @JsonPropertyDescription(
                "Runs with the same key are treated as using the same Kafka cluster. Default: the bootstrap"
                        + " servers, or else the configSecret.")
        @Size(min = 1, max = 253)
        @Nullable
        String concurrencyKey,

        @JsonPropertyDescription(
                "A five-field cron expression. The benchmark runs when it is first applied, and then at each"
                        + " scheduled time.")
        @Size(min = 1, max = 128)
        @Nullable
        String schedule,

        @JsonPropertyDescription("The schedule's time zone, such as Europe/Paris. Default UTC.")
        @Size(min = 1, max = 64)
        @Nullable
        String timeZone,

        @JsonPropertyDescription(
                "How many runs are kept in the history with their full results. The baseline is kept in"
                        + " addition. Default 10.")
        @Min(1)
        @Max(30)
        @Nullable
        Integer historyLimit,

        @JsonPropertyDescription("Any text or number. Changing it runs the benchmark again.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String rerun,

        @JsonPropertyDescription("If true, the current run is stopped and no other starts. Default false.") @Nullable
        Boolean suspend,

        @JsonPropertyDescription(
                "Where to read the brokers' own metrics. Strimzi with metrics on, the demo Kafka and --embedded need no setting.")
        @Nullable
        MonitoringSpec monitoring,

        @JsonPropertyDescription(
                "The brokers or consumers to restart, kill or freeze during the window of every step, in order. For brokers in a cluster this deletes their pods, and needs kafka.brokerPods and workers.serviceAccountName.")
        @Size(min = 1, max = 10)
        @Nullable
        List<DisruptionSpec> disruptions,

        @JsonPropertyDescription(
                "Several loads that run together, each with results of its own. Use it instead of topic, records, producers, consumers and backlog.")
        @Size(min = 1, max = 50)
        @Nullable
        List<WorkloadSpec> workloads,

        @JsonPropertyDescription(
                "Several clusters or bundles of settings to compare. Each is this spec with some changes, and runs every combination of the sweep.")
        @Size(min = 2, max = 20)
        @Nullable
        List<VariantSpec> variants,

        @JsonPropertyDescription(
                "Rounds are added, up to this many, while a comparison is undecided. Default 12, or repeat plus 2 if that is higher.")
        @Min(1)
        @Max(100)
        @Nullable
        Integer maxRepeat,

        @JsonPropertyDescription(
                "Names the best of the variants or combinations that pass. The run then passes if any of them does.")
        @Nullable
        ChooseSpec choose,

        @JsonPropertyDescription(
                "With ClusterChange, the benchmark also runs when the brokers have changed, once they have settled. It needs kafka.strimzi or kafka.brokerPods.")
        @Size(min = 1, max = 1)
        @Nullable
        List<RerunTrigger> rerunOn,

        @JsonPropertyDescription("Connections to hold open, or to make and close, beside the load.") @Nullable
        ConnectionsSpec connections) {}
