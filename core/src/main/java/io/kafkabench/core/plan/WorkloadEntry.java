package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.spec.WorkloadSpec;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.protocol.plan.RecordPlan;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Reads what one workload's entry says about its place among the others: when it runs, and at which rate. */
final class WorkloadEntry {
    final int index;
    final WorkloadSpec spec;
    final FieldParser fields;
    final ProducersSpec producers;
    final ConsumersSpec consumers;
    final RecordPlan records;
    final Duration startAfter;
    /** This is null for a workload that runs until the window ends. */
    final @Nullable Duration length;

    private @Nullable Double rate;

    WorkloadEntry(WorkloadSpec spec, int index, FieldParser step) {
        this.index = index;
        this.spec = spec;
        this.fields = spec.name().isEmpty() ? step : step.inWorkload(index);
        this.producers = Sections.orEmpty(spec.producers(), ProducersSpec.class);
        this.consumers = Sections.orEmpty(spec.consumers(), ConsumersSpec.class);
        this.records = new RecordPlanner(spec.records(), fields).plan();
        this.startAfter =
                fields.duration("startAfter", spec.startAfter(), Duration.ZERO, Duration.ZERO, TimelinePlanner.LONGEST);
        this.length = new TimelinePlanner(fields, records).length(spec.duration(), spec.phases());
    }

    String name() {
        return spec.name();
    }

    /** Returns the name of the workload that it replays. */
    @Nullable
    String of() {
        return spec.topic() == null ? null : spec.topic().of();
    }

    boolean writes() {
        return of() == null && requireNonNullElse(producers.count(), 1) > 0;
    }

    boolean writesInWindow() {
        return writes()
                && (spec.backlog() == null || Boolean.TRUE.equals(spec.backlog().produceWhileDraining()));
    }

    boolean isTimed() {
        return writes()
                ? spec.backlog() == null && producers.records() == null
                : of() != null || consumers.startFrom() == StartFrom.Latest;
    }

    boolean warmsUp() {
        return writes() && spec.backlog() == null && startAfter.isZero();
    }

    /** Returns {@code producers.rate} in records per second, or infinity for Unlimited. */
    double rate() {
        if (rate == null) {
            rate = requireNonNullElse(
                    fields.rate("producers.rate", producers.rate(), TimelinePlanner.DEFAULT_RATE, records),
                    Double.POSITIVE_INFINITY);
        }
        return rate;
    }
}
