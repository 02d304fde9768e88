package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.BenchmarkSpecBuilder;
import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.ConsumersSpecBuilder;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.ProducersSpecBuilder;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.spec.TopicSpecBuilder;
import io.kafkabench.api.spec.WorkloadSpec;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.spec.Sections;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one entry of {@code spec.workloads}, and plans it as a spec with the entry's fields at the top. */
final class ListedWorkload {
    final WorkloadSpec entry;
    final FieldParser fields;
    private final int index;
    private final BenchmarkSpec alone;
    private final ProducersSpec producers;

    ListedWorkload(BenchmarkSpec spec, int index, FieldParser fields) {
        this.entry = requireNonNull(spec.workloads()).get(index);
        this.index = index;
        this.fields = fields;
        ProducersSpec given = Sections.orEmpty(entry.producers(), ProducersSpec.class);
        this.producers = of() == null
                ? given
                : ProducersSpecBuilder.builder(given).count(0).build();
        BenchmarkSpecBuilder own = BenchmarkSpecBuilder.builder(spec)
                .workloads(null)
                .topic(entry.topic())
                .records(entry.records())
                .producers(producers)
                .consumers(entry.consumers())
                .backlog(entry.backlog())
                .phases(entry.phases());
        if (of() != null) {
            // A replay is planned as a timed read, and gets the topics of the other workload afterwards.
            own.topic(TopicSpecBuilder.builder().existing(List.of(entry.name())).build())
                    .consumers(ConsumersSpecBuilder.builder(consumers())
                            .startFrom(StartFrom.Latest)
                            .build());
        }
        this.alone = own.build();
    }

    String name() {
        return entry.name();
    }

    @Nullable
    String of() {
        return entry.topic() == null ? null : entry.topic().of();
    }

    ConsumersSpec consumers() {
        return Sections.orEmpty(entry.consumers(), ConsumersSpec.class);
    }

    RecordPlan records() {
        return new WorkloadPlanner(alone, fields).records();
    }

    boolean writes() {
        return requireNonNullElse(producers.count(), 1) > 0;
    }

    boolean writesInWindow() {
        return writes()
                && (entry.backlog() == null
                        || Boolean.TRUE.equals(entry.backlog().produceWhileDraining()));
    }

    boolean isTimed() {
        return writes()
                ? entry.backlog() == null && producers.records() == null
                : of() != null || consumers().startFrom() == StartFrom.Latest;
    }

    boolean warmsUp() {
        return writes() && entry.backlog() == null && startAfter().isZero();
    }

    /** Returns {@code producers.rate} in records per second, or infinity for Unlimited. */
    double rate() {
        return requireNonNullElse(
                fields.rate("producers.rate", producers.rate(), TimelinePlanner.DEFAULT_RATE, records()),
                Double.POSITIVE_INFINITY);
    }

    Duration startAfter() {
        return fields.duration("startAfter", entry.startAfter(), Duration.ZERO, Duration.ZERO, TimelinePlanner.LONGEST);
    }

    /** Returns null for a workload that runs until the window ends. */
    @Nullable
    Duration length() {
        if (entry.phases() == null) {
            return entry.duration() == null ? null : length("duration", entry.duration());
        }
        return IntStream.range(0, entry.phases().size())
                .mapToObj(i -> length(
                        "phases[" + i + "].duration",
                        requireNonNull(entry.phases()).get(i).duration()))
                .reduce(Duration.ZERO, Duration::plus);
    }

    private Duration length(String field, String text) {
        return fields.duration(field, text, TimelinePlanner.SECOND, TimelinePlanner.SECOND, TimelinePlanner.LONGEST);
    }

    /** {@code searchRate} is this workload's own part of the rate that a search tries, if it has one. */
    Workload plan(String stem, Timeline step, @Nullable Double searchRate, long maxBytes) {
        Duration rest = step.window().minus(startAfter());
        if (rest.compareTo(requireNonNullElse(length(), TimelinePlanner.SECOND)) < 0) {
            fields.refuse(
                    length() == null ? "startAfter" : entry.phases() == null ? "duration" : "phases",
                    length() == null ? entry.startAfter() : entry.duration(),
                    "does not fit in the window of " + Durations.format(step.window())
                            + ". Raise spec.duration, or leave it out");
        }
        BenchmarkSpecBuilder own = BenchmarkSpecBuilder.builder(alone)
                .warmup(warmsUp() ? exactly(step.warmup()) : "0s")
                .duration(
                        length() != null
                                ? entry.duration()
                                : exactly(Collections.max(List.of(rest, TimelinePlanner.SECOND))));
        if (searchRate == null) {
            own.search(null);
        } else if (requireNonNull(alone.search()).workload() == null) {
            own.producers(ProducersSpecBuilder.builder(producers).rate(null).build());
        }
        return new WorkloadPlanner(own.build(), fields).plan(stem + "-w" + index, searchRate, null, maxBytes);
    }

    private static String exactly(Duration duration) {
        return duration.toSeconds() + "s" + duration.toNanosPart() / 1000 + "us";
    }
}
