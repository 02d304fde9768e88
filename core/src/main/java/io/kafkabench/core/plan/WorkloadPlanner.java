package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.api.plan.ProducerPlan;
import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.plan.TopicPlan;
import io.kafkabench.api.spec.BacklogSpec;
import io.kafkabench.api.spec.BackpressureSpec;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.spec.Syntax;
import io.kafkabench.api.spec.TopicSpec;
import io.kafkabench.api.status.NameRanges;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.core.spec.SpecIdentity;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans the workload that the fields at the top of a spec describe. It holds the defaults of topics and clients. */
final class WorkloadPlanner {

    static final long MAX_BYTES = 1L << 60;

    private final BenchmarkSpec spec;
    private final FieldParser fields;
    private final int workers;

    WorkloadPlanner(BenchmarkSpec spec, FieldParser fields) {
        this.spec = spec;
        this.fields = fields;
        this.workers = StepPlanner.workers(spec);
    }

    /**
     * {@code stem} starts the names of its topics and groups. If they are given, {@code searchRate} replaces
     * {@code producers.rate}, and {@code timedDefault} the default length of a timed window.
     */
    Workload plan(String stem, @Nullable Double searchRate, @Nullable Duration timedDefault, long maxBytes) {
        TopicPlan topics = topics(stem);
        RecordPlan records = new RecordPlanner(spec, fields).plan(RegistryPlanner.subjects(spec, topics));
        ProducerPlan producers = producers(stem);
        ConsumerPlan consumers = consumers(stem);
        WindowEnd.Backlog backlog = backlog(records);
        FieldConflicts.check(spec, producers, consumers, fields);
        WindowEnd end = WindowEnd.of(
                producers,
                consumers,
                backlog,
                spec.backlog() != null && Boolean.TRUE.equals(spec.backlog().produceWhileDraining()));
        ConsumerRules.check(spec, consumers, end, fields);
        return new Workload(
                Integer.parseUnsignedInt(SpecIdentity.digest(stem).substring(0, 8), 16),
                requireNonNullElse(spec.engine(), EngineKind.Client),
                topics,
                records,
                producers,
                consumers,
                new TimelinePlanner(spec, fields, records).plan(end, searchRate, timedDefault),
                end,
                maxBytes,
                null);
    }

    private TopicPlan topics(String stem) {
        TopicSpec topic = Sections.orEmpty(spec.topic(), TopicSpec.class);
        fields.forbid("topic.of", topic.of(), "names another workload, so it needs spec.workloads");
        List<String> existing = topic.existing();
        if (existing == null) {
            return new TopicPlan(
                    NameRanges.numbered(stem + "-t", requireNonNullElse(topic.count(), 1)),
                    requireNonNullElse(topic.partitions(), 12),
                    topic.replicationFactor(),
                    ReservedConfigs.text("topic.config", topic.config(), fields),
                    Boolean.TRUE.equals(topic.keep()));
        }
        String why = "cannot go with topic.existing, whose topics are used as they are";
        fields.forbid("topic.count", topic.count(), why);
        fields.forbid("topic.partitions", topic.partitions(), why);
        fields.forbid("topic.replicationFactor", topic.replicationFactor(), why);
        fields.forbid("topic.config", topic.config(), why);
        fields.forbid("topic.keep", topic.keep(), why);
        checkTopicNames("topic.existing", existing, fields);
        return new TopicPlan(existing, null, null, Map.of(), true);
    }

    static void checkTopicNames(String field, List<String> names, FieldParser fields) {
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            if (!name.matches(Syntax.KAFKA_NAME) || name.length() > 249 || names.indexOf(name) != i) {
                fields.refuse(
                        field + "[" + i + "]",
                        name,
                        "must be a topic's name, given once: up to 249 letters, digits, dots, dashes and underscores");
            }
        }
    }

    RecordPlan records() {
        return new RecordPlanner(spec, fields).plan(List.of());
    }

    private ProducerPlan producers(String stem) {
        ProducersSpec producers = Sections.orEmpty(spec.producers(), ProducersSpec.class);
        BackpressureSpec pressure = producers.backpressure();
        ProducerPlan.LagBounds bounds = pressure == null
                ? null
                : new ProducerPlan.LagBounds(
                        pressure.maxLag(), requireNonNullElse(pressure.resumeLag(), pressure.maxLag() / 2));
        Duration transaction = producers.transaction() == null
                ? null
                : fields.duration(
                        "producers.transaction.duration",
                        producers.transaction().duration(),
                        Duration.ofMillis(100),
                        Duration.ofMillis(1),
                        Duration.ofMinutes(10));
        return new ProducerPlan(
                requireNonNullElse(producers.count(), workers),
                producers.records(),
                bounds,
                transaction,
                stem + "-p",
                ReservedConfigs.producer(producers, fields),
                producers.partitioning());
    }

    private ConsumerPlan consumers(String stem) {
        ConsumersSpec consumers = Sections.orEmpty(spec.consumers(), ConsumersSpec.class);
        return new ConsumerPlan(
                requireNonNullElse(consumers.groups(), 1),
                requireNonNullElse(consumers.perGroup(), workers),
                stem + "-g",
                requireNonNullElse(consumers.startFrom(), StartFrom.Earliest),
                consumers.records(),
                ReservedConfigs.client("consumers.config", consumers.config(), fields),
                consumers.type(),
                consumers.releasePercent(),
                consumers.source());
    }

    private WindowEnd.@Nullable Backlog backlog(RecordPlan records) {
        BacklogSpec backlog = spec.backlog();
        if (backlog == null) {
            return null;
        }
        if ((backlog.size() == null) == (backlog.records() == null)) {
            fields.refuse("backlog", null, "needs size or records, and not both");
        }

        long bytes = fields.bytes("backlog.size", backlog.size(), records.size(), MAX_BYTES);
        if (backlog.records() != null) {
            return new WindowEnd.Backlog(backlog.records(), Long.MAX_VALUE);
        }
        return !records.sizesKnown()
                ? new WindowEnd.Backlog(Long.MAX_VALUE, bytes)
                : new WindowEnd.Backlog((long) Math.ceil(bytes / records.meanBytes()), Long.MAX_VALUE);
    }
}
