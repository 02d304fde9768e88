package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.api.plan.ProducerPlan;
import io.kafkabench.api.plan.ProducerPlanBuilder;
import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.plan.TopicPlan;
import io.kafkabench.api.spec.ConsumerType;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.Partitioning;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Describes one load within a step, with every default filled in and every unit parsed.
 *
 * @param tag marks this workload's records, to distinguish them from other records in an existing topic
 * @param entry absent for the single workload that the fields at the top of a spec describe
 */
public record Workload(
        int tag,
        EngineKind engine,
        TopicPlan topics,
        RecordPlan records,
        ProducerPlan producers,
        ConsumerPlan consumers,
        Timeline timeline,
        WindowEnd end,
        long maxBytes,
        @Nullable Entry entry) {
    /** Holds a workload's place in {@code spec.workloads}. {@code stepWarmup} is the warm-up of the whole step. */
    public record Entry(String name, int index, Duration startAfter, Duration stepWarmup) {}

    public @Nullable String name() {
        return entry == null ? null : entry.name();
    }

    public int index() {
        return entry == null ? 0 : entry.index();
    }

    public Duration startAfter() {
        return entry == null ? Duration.ZERO : entry.startAfter();
    }

    /** Returns the time from the start of the step's warm-up until this workload's own window opens. */
    public Duration opensAfter() {
        return entry == null ? timeline.warmup() : entry.stepWarmup().plus(entry.startAfter());
    }

    /** Returns the text with this workload's name before it, if it has one. */
    public String about(String text) {
        return entry == null || isNamedIn(text) ? text : "Workload " + entry.name() + ": " + text;
    }

    /** Returns true for a text from {@link #about}. */
    public boolean isNamedIn(String text) {
        return entry != null && text.startsWith("Workload " + entry.name() + ": ");
    }

    /** Each workload starts one worker further on, so that those with few clients do not all share one. */
    public List<Integer> producersOn(int worker, int workers) {
        return producers.on(Math.floorMod(worker - index(), workers), workers);
    }

    public List<ConsumerPlan.Member> consumersOn(int worker, int workers) {
        return consumers.on(Math.floorMod(worker - index(), workers), workers);
    }

    /** Returns how many producers write the records that the consumers account for, which is 0 in a read-only test. */
    public int trackedProducers() {
        return end instanceof WindowEnd.Replay replay ? replay.producers() : producers.count();
    }

    public boolean tracksRecords() {
        return trackedProducers() > 0;
    }

    public boolean isShare() {
        return consumers.type() == ConsumerType.Share;
    }

    public boolean isPipeline() {
        return consumers.source() != null;
    }

    /** Returns true if one consumer of each group reads a partition's records in the order in which they were written. */
    public boolean keepsOrder() {
        return !isShare() && !isPipeline();
    }

    /** Returns true if KafkaProducer chooses the partitions, so that a record's number cannot depend on its partition. */
    public boolean kafkaPartitions() {
        return producers.partitioning() == Partitioning.Kafka;
    }

    /** Returns true if a consumer can tell from a partition's sequence numbers which records are missing or repeated. */
    public boolean numbersByPartition() {
        return keepsOrder() && !kafkaPartitions();
    }

    Workload withMaxBytes(long other) {
        return new Workload(tag, engine, topics, records, producers, consumers, timeline, end, other, entry);
    }

    public Workload withProducerConfig(Map<String, String> config) {
        return new Workload(
                tag,
                engine,
                topics,
                records,
                ProducerPlanBuilder.builder(producers).config(config).build(),
                consumers,
                timeline,
                end,
                maxBytes,
                entry);
    }

    Workload with(Timeline other) {
        return new Workload(tag, engine, topics, records, producers, consumers, other, end, maxBytes, entry);
    }

    /** Returns this workload as a reader of the other's topics and records. */
    Workload reading(Workload writer) {
        return new Workload(
                writer.tag,
                engine,
                new TopicPlan(writer.topics.names(), null, null, writer.topics.config(), true),
                writer.records,
                ProducerPlanBuilder.builder(producers)
                        .partitioning(writer.producers.partitioning())
                        .build(),
                consumers,
                timeline,
                end,
                maxBytes,
                entry);
    }

    /** Returns true if it writes or reads as fast as it can for the whole window. */
    boolean isFlatOut() {
        return end instanceof WindowEnd.UnderLoad
                ? timeline.spans().stream().allMatch(span -> span.rate() == null)
                : end instanceof WindowEnd.WhenRead;
    }

    public boolean overlaps(Workload other) {
        return startAfter().compareTo(other.endsAfter()) < 0
                && other.startAfter().compareTo(endsAfter()) < 0;
    }

    /** Returns the time from the opening of the step's window until this workload's planned end. */
    public Duration endsAfter() {
        return startAfter().plus(timeline.window());
    }

    public boolean hasProducers() {
        return producers.count() > 0;
    }

    /** Returns true if the consumers join real Kafka groups. Those of the Batch engine and of a pipeline do not. */
    public boolean hasGroups() {
        return engine == EngineKind.Client && consumers.groups() > 0 && !isPipeline();
    }

    public WindowEnd.@Nullable Backlog backlog() {
        return end instanceof WindowEnd.AfterBacklog after ? after.backlog() : null;
    }

    /** Returns how long a record may wait in its batch and its transaction before Kafka has a part in its latency. */
    public Duration heldInProducer(ClientConfig producer) {
        return requireNonNullElse(producers.transaction(), Duration.ZERO).plusMillis(producer.number("linger.ms", 0));
    }

    public Duration longestProcessingTime() {
        return timeline.spans().stream()
                .map(Timeline.Span::processingTime)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }
}
