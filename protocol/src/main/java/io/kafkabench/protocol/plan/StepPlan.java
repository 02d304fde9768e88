package io.kafkabench.protocol.plan;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.NameRanges;
import java.util.List;
import java.util.stream.Stream;

/**
 * Describes one step.
 *
 * @param target the index of its cluster in {@link RunPlan#targets}
 * @param timeline the whole step's, with the total rate of the workloads
 * @param disruptions those of the brokers
 */
public record StepPlan(
        int index,
        int target,
        List<Workload> workloads,
        Timeline timeline,
        List<DisruptionPlan> disruptions,
        List<ConsumerDisruption> consumerDisruptions,
        ConnectionPlan connections) {

    public boolean hasDisruptions() {
        return !disruptions.isEmpty() || !consumerDisruptions.isEmpty();
    }

    public boolean disruptsConsumersOf(Workload workload) {
        return consumerDisruptions.stream().anyMatch(each -> each.hits(workload));
    }

    /** Returns true if one workload fills the window, so that its results are the step's. */
    public boolean isOneWorkload() {
        return workloads.size() == 1 && workloads.get(0).startAfter().isZero();
    }

    /** Returns the workload whose records this one reads: itself, unless it is a replay. */
    public Workload writerOf(Workload reader) {
        return reader.end() instanceof WindowEnd.Replay replay ? workloads.get(replay.of()) : reader;
    }

    public boolean hasBacklog() {
        return workloads.stream().anyMatch(each -> each.backlog() != null);
    }

    /** Returns true if the window lasts for its planned length, and false if that is only a deadline. */
    public boolean isTimed() {
        return workloads.stream()
                .anyMatch(each -> each.end() instanceof WindowEnd.Timed
                        && each.endsAfter().equals(timeline.window()));
    }

    /** Returns what the step creates and must delete again. The subject of a kept topic is kept with it. */
    public KafkaObjects objectsToDelete() {
        return new KafkaObjects(
                ownTopics(false),
                names(workloads.stream()
                        .filter(Workload::hasGroups)
                        .map(each -> each.consumers().groupNames())),
                workloads.stream()
                        .filter(each -> each.hasProducers()
                                && !(each.topics().owned() && each.topics().keep()))
                        .flatMap(each -> Stream.ofNullable(each.records().avro()))
                        .flatMap(avro -> avro.subjects().stream())
                        .toList());
    }

    /** Returns the topics that the step creates and, because of {@code topic.keep}, does not delete. */
    public List<String> keptTopics() {
        return ownTopics(true);
    }

    private List<String> ownTopics(boolean kept) {
        return names(workloads.stream()
                .map(Workload::topics)
                .filter(topics -> topics.owned() && topics.keep() == kept)
                .map(TopicPlan::names));
    }

    /** The names of 50 workloads must fit in the status. */
    private List<String> names(Stream<List<String>> ofEach) {
        return ofEach.flatMap(names -> (workloads.size() > 1 ? NameRanges.fold(names) : names).stream())
                .toList();
    }
}
