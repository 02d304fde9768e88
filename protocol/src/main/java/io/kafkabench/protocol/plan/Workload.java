package io.kafkabench.protocol.plan;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.Partitioning;
import io.kafkabench.api.spec.SourceSpec;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Describes one load within a step, with every default filled in and every unit parsed.
 *
 * @param name empty for the workload that the fields at the top of a spec describe
 * @param tag marks this workload's records, to distinguish them from other records in an existing topic
 * @param startAfter the time from the opening of the step's window until this workload's own window opens
 * @param opensAfter the same, but from the start of the step's warm-up
 * @param searched true if a search sets its rate
 */
@RecordBuilder
public record Workload(
        int index,
        String name,
        int tag,
        EngineKind engine,
        TopicPlan topics,
        RecordPlan records,
        ProducerPlan producers,
        ConsumerPlan consumers,
        Timeline timeline,
        Duration startAfter,
        Duration opensAfter,
        WindowEnd end,
        long maxBytes,
        boolean searched) {

    public boolean isNamed() {
        return !name.isEmpty();
    }

    /** Returns the text with this workload's name before it, if it has one. */
    public String about(String text) {
        return isNamed() ? "Workload " + name + ": " + text : text;
    }

    /** Each workload starts one worker further on, so that those with few clients do not all share one. */
    public List<Integer> producersOn(int worker, int workers) {
        return producers.on(Math.floorMod(worker - index, workers), workers);
    }

    public List<ConsumerPlan.Member> consumersOn(int worker, int workers) {
        return consumers.on(Math.floorMod(worker - index, workers), workers);
    }

    /** Returns how many producers write the records that the consumers account for, which is 0 in a read-only test. */
    public int trackedProducers() {
        return end instanceof WindowEnd.Replay replay ? replay.producers() : producers.count();
    }

    public boolean tracksRecords() {
        return trackedProducers() > 0;
    }

    public Reading reading() {
        return consumers.reading();
    }

    public boolean isShare() {
        return reading() instanceof Reading.ShareGroup;
    }

    public boolean isPipeline() {
        return reading() instanceof Reading.Pipeline;
    }

    /** Returns the topics that a pipeline's consumers read. */
    public Optional<SourceSpec> source() {
        return reading() instanceof Reading.Pipeline pipeline ? Optional.of(pipeline.source()) : Optional.empty();
    }

    /** Returns the connection of a pipeline's consumers, or empty if they use the run's own. */
    public Optional<Connection> sourceConnection() {
        return source().map(SourceSpec::kafka).map(Connection::of);
    }

    /** Returns the connection from which a sample is read, or empty if that is the run's own. */
    public Optional<Connection> sampleConnection() {
        return Optional.ofNullable(records.sample())
                .map(RecordPlan.Sample::kafka)
                .map(Connection::of);
    }

    /** Returns true if KafkaProducer chooses the partitions, so that a record's number cannot depend on its partition. */
    public boolean kafkaPartitions() {
        return producers.partitioning() == Partitioning.Kafka;
    }

    /** Returns true if a consumer can tell from a partition's sequence numbers which records are missing or repeated. */
    public boolean numbersByPartition() {
        return reading().keepsOrder() && !kafkaPartitions();
    }

    public Workload withProducerConfig(Map<String, String> config) {
        return WorkloadBuilder.builder(this)
                .producers(ProducerPlanBuilder.builder(producers).config(config).build())
                .build();
    }

    /** Returns true if it writes or reads as fast as it can for the whole window. */
    public boolean isFlatOut() {
        return end instanceof WindowEnd.UnderLoad
                ? timeline.spans().stream().allMatch(span -> span.rate() == null)
                : end instanceof WindowEnd.WhenRead;
    }

    public boolean overlaps(Workload other) {
        return startAfter.compareTo(other.endsAfter()) < 0 && other.startAfter.compareTo(endsAfter()) < 0;
    }

    /** Returns the time from the opening of the step's window until this workload's planned end. */
    public Duration endsAfter() {
        return startAfter.plus(timeline.window());
    }

    public boolean hasProducers() {
        return producers.count() > 0;
    }

    /** Returns true if the consumers join real Kafka groups. Those of the Batch engine never do. */
    public boolean hasGroups() {
        return engine == EngineKind.Client
                && consumers.groups() > 0
                && reading().joinsGroup();
    }

    public WindowEnd.@Nullable Backlog backlog() {
        return end instanceof WindowEnd.AfterBacklog after ? after.backlog() : null;
    }

    public Duration longestProcessingTime() {
        return timeline.spans().stream()
                .map(Timeline.Span::processingTime)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }
}
