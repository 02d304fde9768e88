package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.Concurrency;
import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.spec.DisruptionSpec;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.plan.ConsumerDisruption;
import io.kafkabench.protocol.plan.DisruptionPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.TopicPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans a step's disruptions, and refuses those that could not be done or measured anywhere. */
final class DisruptionPlanner {
    private static final String BUSIEST = "Busiest";
    private static final Duration EARLIEST = Duration.ofSeconds(1);
    private static final Duration LONGEST = Duration.ofDays(1);

    /** A disruption needs this much of the window after it to show any effect. */
    private static final Duration MIN_REST_OF_WINDOW = Duration.ofSeconds(3);

    private final BenchmarkSpec spec;
    private final FieldParser fields;

    private final List<Timing> timings = new ArrayList<>();
    private final List<DisruptionPlan> ofBrokers = new ArrayList<>();

    private record Timing(DisruptionSpec spec, Duration at, Duration duration) {}

    DisruptionPlanner(BenchmarkSpec spec, FieldParser fields) {
        this.spec = spec;
        this.fields = fields;
        requireNonNullElse(spec.disruptions(), List.<DisruptionSpec>of()).forEach(this::add);
    }

    List<DisruptionPlan> ofBrokers() {
        return List.copyOf(ofBrokers);
    }

    List<ConsumerDisruption> ofConsumers(ConsumerDisruptionPlanner planner) {
        return IntStream.range(0, timings.size())
                .filter(index -> timings.get(index).spec().consumers() != null)
                .mapToObj(index -> {
                    Timing timing = timings.get(index);
                    return planner.plan(index, timing.spec(), timing.at(), timing.duration());
                })
                .toList();
    }

    /** Returns a window that leaves a small cluster the time to recover from each disruption, or null if there is none. */
    @Nullable
    Duration defaultWindow() {
        Duration end = Duration.ZERO;
        for (Timing each : timings) {
            end = Collections.max(List.of(end, each.at()))
                    .plus(
                            each.spec().action() == DisruptionAction.RollingRestart
                                    ? Duration.ofMinutes(5).plus(each.duration().multipliedBy(3))
                                    : Duration.ofMinutes(1).plus(each.duration()));
        }
        return timings.isEmpty() ? null : end;
    }

    void check(StepPlan step) {
        if (timings.isEmpty()) {
            return;
        }
        Timeline timeline = step.timeline();
        if (step.workloads().stream().anyMatch(each -> !each.timeline().window().equals(timeline.window()))) {
            fields.refuse(
                    "disruptions",
                    null,
                    "need every workload to run for the whole window, since a recovery is measured against the load before it. Leave out their startAfter and duration");
        } else if (!step.workloads().stream().allMatch(each -> each.end() instanceof WindowEnd.TimedLoad)) {
            fields.refuse(
                    "disruptions",
                    null,
                    "need producers that write for a set time: leave out backlog and producers.records, and have at least one producer");
        }

        if (spec.concurrency() == Concurrency.Allow && !step.disruptions().isEmpty()) {
            fields.refuse(
                    "concurrency",
                    Concurrency.Allow,
                    "cannot go with disruptions, which must not overlap another run. Use Queue");
        }
        Iterator<ConsumerDisruption> ofConsumers = step.consumerDisruptions().iterator();
        for (int i = 0; i < timings.size(); i++) {
            Duration end = timings.get(i).spec().consumers() == null
                    ? timings.get(i).at()
                    : ofConsumers.next().end(step.workloads());
            Duration needed = end.plus(MIN_REST_OF_WINDOW).minus(timings.get(i).at());
            if (i + 1 < timings.size()
                    && !end.equals(timings.get(i).at())
                    && end.compareTo(timings.get(i + 1).at()) >= 0) {
                fields.refuse(
                        field(i + 1, "at"),
                        timings.get(i + 1).spec().at(),
                        "must be later than " + Durations.format(end) + ", when the disruption before it ends");
            }
            if (timings.get(i).at().plus(needed).compareTo(timeline.window()) > 0) {
                fields.refuse(
                        field(i, "at"),
                        Durations.format(timings.get(i).at()),
                        "must be at least " + Durations.format(needed) + " before the end of the window, which lasts "
                                + Durations.format(timeline.window()) + ". Raise duration");
            }
        }
        step.workloads().stream()
                .filter(each -> !step.disruptions().isEmpty())
                .forEach(each -> checkReplicas(each.topics(), fields.in(each)));
    }

    private static void checkReplicas(TopicPlan topics, FieldParser fields) {
        String minInSync =
                topics.config().getOrDefault("min.insync.replicas", "1").strip();
        Integer replicas = topics.replicationFactor();
        if (replicas != null && minInSync.matches("\\d{1,4}") && replicas <= Integer.parseInt(minInSync)) {
            fields.refuse(
                    "topic.replicationFactor",
                    replicas,
                    "must be more than min.insync.replicas, " + minInSync
                            + ", because a disruption is refused if it would leave a partition with fewer in-sync replicas than that");
        }
    }

    private void add(DisruptionSpec disruption) {
        int index = timings.size();
        boolean freeze = disruption.action() == DisruptionAction.Freeze;
        Duration at = fields.duration(field(index, "at"), disruption.at(), EARLIEST, EARLIEST, LONGEST);
        if (index > 0 && at.compareTo(timings.get(index - 1).at()) <= 0) {
            fields.refuse(
                    field(index, "at"),
                    disruption.at(),
                    "must be later than the disruption before it, since one broker is disrupted at a time");
        }
        if (disruption.consumers() == null) {
            fields.forbid(
                    field(index, "workload"),
                    disruption.workload(),
                    "needs consumers, since a broker belongs to no workload");
            if (disruption.action() == DisruptionAction.Add) {
                fields.refuse(
                        field(index, "consumers"),
                        null,
                        "is required with Add, which starts that many more in each group");
            }
        }
        Integer broker = broker(field(index, "broker"), disruption);
        Duration duration = fields.duration(
                field(index, "duration"),
                disruption.duration(),
                Duration.ofSeconds(freeze ? 10 : 0),
                Duration.ofMillis(freeze ? 100 : 0),
                LONGEST);
        timings.add(new Timing(disruption, at, duration));
        if (disruption.consumers() == null) {
            ofBrokers.add(new DisruptionPlan(at, disruption.action(), broker, duration));
        }
    }

    private @Nullable Integer broker(String field, DisruptionSpec disruption) {
        String broker = requireNonNullElse(disruption.broker(), BUSIEST);
        if (disruption.action() == DisruptionAction.RollingRestart) {
            fields.forbid(field, disruption.broker(), "cannot go with RollingRestart, which restarts every broker");
        } else if (broker.matches("\\d{1,9}")) {
            return Integer.valueOf(broker);
        } else if (!broker.equals(BUSIEST)) {
            fields.refuse(field, broker, "must be " + BUSIEST + " or a broker's ID, such as 0");
        }
        return null;
    }

    static String field(int index, String name) {
        return "disruptions[" + index + "]." + name;
    }
}
