package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.spec.BacklogSpec;
import io.kafkabench.api.spec.BackpressureSpec;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.ConsumerType;
import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.spec.TopicSpec;
import io.kafkabench.api.status.NameRanges;
import io.kafkabench.core.check.ConsumerRules;
import io.kafkabench.core.check.FieldConflicts;
import io.kafkabench.core.check.KafkaSettings;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.protocol.plan.ProducerPlan;
import io.kafkabench.protocol.plan.ProducerPlanBuilder;
import io.kafkabench.protocol.plan.Reading;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.TopicPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.plan.WorkloadBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Plans one workload's topics and clients, and holds their defaults. */
final class WorkloadPlanner {

    static final long MAX_BYTES = 1L << 60;

    private final BenchmarkSpec spec;
    private final WorkloadEntry entry;
    private final FieldParser fields;
    private final int workers;
    private final String stem;

    /** {@code stepStem} starts the names of the step's topics and groups. */
    WorkloadPlanner(BenchmarkSpec spec, WorkloadEntry entry, String stepStem) {
        this.spec = spec;
        this.entry = entry;
        this.fields = entry.fields;
        this.workers = StepPlanner.workers(spec);
        this.stem = stepStem + (entry.name().isEmpty() ? "" : "-w" + entry.index);
    }

    /** A replay is planned as a timed read, and is completed by {@link #replaying}. */
    Workload plan(Timeline timeline, Duration stepWarmup, boolean searched) {
        TopicPlan topics = topics();
        ProducerPlan producers = producers();
        ConsumerPlan consumers = consumers();
        EngineKind engine = requireNonNullElse(spec.engine(), EngineKind.Client);
        BacklogSpec backlog = entry.spec.backlog();
        Workload workload = WorkloadBuilder.builder()
                .index(entry.index)
                .name(entry.name())
                .tag(Integer.parseUnsignedInt(SpecIdentity.digest(stem).substring(0, 8), 16))
                .engine(engine)
                .topics(topics)
                .records(RegistryPlanner.withSubjects(entry.records, topics, spec.kafka()))
                .producers(producers)
                .consumers(consumers)
                .timeline(timeline)
                .startAfter(entry.startAfter)
                .opensAfter(stepWarmup.plus(entry.startAfter))
                .end(WindowEnd.of(
                        producers,
                        consumers,
                        backlog == null ? null : backlog(backlog),
                        backlog != null && Boolean.TRUE.equals(backlog.produceWhileDraining())))
                .searched(searched)
                .build();
        FieldConflicts.check(
                entry.spec,
                workload,
                spec.workloads() != null
                        && spec.search() != null
                        && spec.search().workload() == null,
                fields);
        ConsumerRules.check(entry.consumers, workload, fields);
        return workload;
    }

    /** Returns the workload as a reader of the other's topics and records. */
    static Workload replaying(Workload reader, Workload writer) {
        return WorkloadBuilder.builder(reader)
                .tag(writer.tag())
                .topics(new TopicPlan(
                        writer.topics().names(),
                        null,
                        null,
                        writer.topics().config(),
                        true,
                        writer.topics().placement()))
                .records(writer.records())
                .producers(ProducerPlanBuilder.builder(reader.producers())
                        .partitioning(writer.producers().partitioning())
                        .build())
                .end(new WindowEnd.Replay(
                        writer.index(),
                        writer.producers().count(),
                        reader.endsAfter().compareTo(writer.endsAfter()) >= 0))
                .build();
    }

    private TopicPlan topics() {
        TopicSpec topic = Sections.orEmpty(entry.spec.topic(), TopicSpec.class);
        List<String> existing = topic.existing();
        if (existing == null) {
            return new TopicPlan(
                    NameRanges.numbered(stem + "-t", requireNonNullElse(topic.count(), 1)),
                    requireNonNullElse(topic.partitions(), 12),
                    topic.replicationFactor(),
                    KafkaSettings.text("topic.config", topic.config(), fields),
                    Boolean.TRUE.equals(topic.keep()),
                    topic.placement());
        }
        String why = "cannot go with topic.existing, whose topics are used as they are";
        fields.forbid("topic.count", topic.count(), why);
        fields.forbid("topic.partitions", topic.partitions(), why);
        fields.forbid("topic.replicationFactor", topic.replicationFactor(), why);
        fields.forbid("topic.config", topic.config(), why);
        fields.forbid("topic.keep", topic.keep(), why);
        fields.forbid("topic.placement", topic.placement(), why);
        KafkaSettings.checkTopicNames("topic.existing", existing, fields);
        return new TopicPlan(existing, null, null, Map.of(), true, null);
    }

    private ProducerPlan producers() {
        ProducersSpec producers = entry.producers;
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
                entry.writes() ? requireNonNullElse(producers.count(), workers) : 0,
                producers.records(),
                bounds,
                transaction,
                stem + "-p",
                KafkaSettings.producer(producers, fields),
                producers.partitioning());
    }

    private ConsumerPlan consumers() {
        ConsumersSpec consumers = entry.consumers;
        return new ConsumerPlan(
                requireNonNullElse(consumers.groups(), 1),
                requireNonNullElse(consumers.perGroup(), workers),
                stem + "-g",
                entry.of() != null ? StartFrom.Latest : requireNonNullElse(consumers.startFrom(), StartFrom.Earliest),
                consumers.records(),
                KafkaSettings.consumer(consumers, fields),
                consumers.type() == ConsumerType.Share
                        ? new Reading.ShareGroup(requireNonNullElse(consumers.releasePercent(), 0))
                        : consumers.source() != null
                                ? new Reading.Pipeline(consumers.source())
                                : new Reading.ConsumerGroup(),
                0);
    }

    private WindowEnd.Backlog backlog(BacklogSpec backlog) {
        RecordPlan records = entry.records;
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
