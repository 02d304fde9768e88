package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.LimitsSpec;
import io.kafkabench.api.spec.WorkersSpec;
import io.kafkabench.core.spec.Sections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans one step from a spec with its sweep values filled in. */
final class StepPlanner {
    private static final long DEFAULT_MAX_BYTES = 100L << 30;

    private final BenchmarkSpec spec;
    private final FieldParser fields;

    StepPlanner(BenchmarkSpec spec, FieldParser fields) {
        this.spec = spec;
        this.fields = fields;
    }

    static int workers(BenchmarkSpec spec) {
        return requireNonNullElse(
                Sections.orEmpty(spec.workers(), WorkersSpec.class).count(), 1);
    }

    /** {@code searchRate}, if it is given, replaces {@code producers.rate}. */
    WorkingPlan plan(String runId, int index, @Nullable Double searchRate) {
        String stem = requireNonNullElse(spec.kafka().namePrefix(), "kafkabench-") + runId + "-s" + index;
        DisruptionPlanner disruptions = new DisruptionPlanner(spec, fields);
        long maxBytes = fields.bytes(
                "limits.maxBytes",
                Sections.orEmpty(spec.limits(), LimitsSpec.class).maxBytes(),
                DEFAULT_MAX_BYTES,
                WorkloadPlanner.MAX_BYTES);
        WorkingPlan plan;
        if (spec.workloads() == null) {
            fields.forbid(
                    "search.workload",
                    spec.search() == null ? null : spec.search().workload(),
                    "needs spec.workloads");
            Workload only =
                    new WorkloadPlanner(spec, fields).plan(stem, searchRate, disruptions.defaultWindow(), maxBytes);
            plan = new WorkingPlan(index, List.of(only), only.timeline(), disruptions.plans());
        } else {
            WorkloadListPlanner list = new WorkloadListPlanner(spec, fields);
            Timeline timeline = list.timeline(searchRate, disruptions.defaultWindow());
            plan = new WorkingPlan(
                    index, list.workloads(stem, index, timeline, searchRate, maxBytes), timeline, disruptions.plans());
        }
        disruptions.check(plan);
        return plan;
    }

    /** Returns the records whose size turns a search's rates in bytes into records. */
    RecordPlan searchedRecords() {
        return spec.workloads() == null
                ? new WorkloadPlanner(spec, fields).records()
                : new WorkloadListPlanner(spec, fields).meanRecords();
    }
}
