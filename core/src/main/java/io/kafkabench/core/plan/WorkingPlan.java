package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.DisruptionPlan;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.plan.StepPlanBuilder;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.plan.TopicPlan;
import io.kafkabench.api.plan.WorkloadPlan;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.NameRanges;
import io.kafkabench.protocol.Control;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a step's plan in the form that the code works with. Control documents and results store it as a
 * {@link StepPlan}, whose format is released and can only grow. This class alone converts between the two.
 *
 * @param timeline the whole step's, with the total rate of the workloads
 */
public record WorkingPlan(int index, List<Workload> workloads, Timeline timeline, List<DisruptionPlan> disruptions) {
    public static WorkingPlan of(Control control) {
        StepPlan stored = control.step();
        List<WorkloadPlan> named = stored.workloads();
        return new WorkingPlan(
                stored.index(),
                named == null ? List.of(workload(stored, end(stored), null)) : workloads(named, stored.timeline()),
                stored.timeline(),
                requireNonNullElse(stored.disruptions(), List.of()));
    }

    static List<Workload> workloads(List<WorkloadPlan> named, Timeline step) {
        List<String> names = named.stream().map(WorkloadPlan::name).toList();
        Function<WorkloadPlan, Duration> endOf =
                each -> each.startAfter().plus(each.plan().timeline().window());
        return named.stream()
                .map(each -> {
                    int of = each.of() == null ? -1 : names.indexOf(each.of());
                    WindowEnd end = of < 0
                            ? end(each.plan())
                            : new WindowEnd.Replay(
                                    of,
                                    named.get(of).plan().producers().count(),
                                    endOf.apply(each).compareTo(endOf.apply(named.get(of))) >= 0);
                    return workload(
                            each.plan(),
                            end,
                            new Workload.Entry(
                                    each.name(), names.indexOf(each.name()), each.startAfter(), step.warmup()));
                })
                .toList();
    }

    private static WindowEnd end(StepPlan stored) {
        StepPlan.Backlog backlog = stored.backlog();
        return WindowEnd.of(
                stored.producers(),
                stored.consumers(),
                backlog == null ? null : new WindowEnd.Backlog(backlog.records(), backlog.bytes()),
                backlog != null && backlog.produceWhileDraining());
    }

    private static Workload workload(StepPlan stored, WindowEnd end, Workload.@Nullable Entry entry) {
        return new Workload(
                stored.tag(),
                stored.engine(),
                stored.topics(),
                stored.records(),
                stored.producers(),
                stored.consumers(),
                stored.timeline(),
                end,
                stored.maxBytes(),
                entry);
    }

    public StepPlan stored() {
        return StepPlanBuilder.builder(stored(index, workloads.get(0)))
                .timeline(timeline)
                .disruptions(disruptions.isEmpty() ? null : disruptions)
                .workloads(
                        !hasNamedWorkloads()
                                ? null
                                : workloads.stream()
                                        .map(each -> new WorkloadPlan(
                                                requireNonNull(each.name()),
                                                each.startAfter(),
                                                each.end() instanceof WindowEnd.Replay
                                                        ? writerOf(each).name()
                                                        : null,
                                                stored(index, each)))
                                        .toList())
                .build();
    }

    static StepPlan stored(int index, Workload workload) {
        WindowEnd.Backlog backlog = workload.backlog();
        return new StepPlan(
                index,
                workload.tag(),
                workload.engine(),
                workload.topics(),
                workload.records(),
                workload.producers(),
                workload.consumers(),
                workload.timeline(),
                backlog == null
                        ? null
                        : new StepPlan.Backlog(
                                backlog.records(), backlog.bytes(), workload.end() instanceof WindowEnd.CaughtUp),
                workload.maxBytes(),
                null,
                null);
    }

    public boolean hasNamedWorkloads() {
        return workloads.get(0).entry() != null;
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
                        && each.startAfter().plus(each.timeline().window()).equals(timeline.window()));
    }

    /** Returns the only workload. Code that cannot handle several workloads calls this. */
    public Workload workload() {
        if (workloads.size() != 1) {
            throw new IllegalStateException("The step has " + workloads.size() + " workloads");
        }
        return workloads.get(0);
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
