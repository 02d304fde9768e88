package io.kafkabench.core.spec;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.spec.WorkloadSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds a spec's load in its general form. The fields at the top of a spec are a list of one workload, which has no name.
 *
 * @param duration the length of the whole window, if the spec gives it for all workloads together; likewise {@code phases}
 */
public record Load(
        List<WorkloadSpec> workloads,
        @Nullable String duration,
        @Nullable List<PhaseSpec> phases) {
    public static Load of(BenchmarkSpec spec) {
        return spec.workloads() != null
                ? new Load(spec.workloads(), spec.duration(), spec.phases())
                : new Load(
                        List.of(new WorkloadSpec(
                                "",
                                spec.topic(),
                                spec.records(),
                                spec.producers(),
                                spec.consumers(),
                                spec.backlog(),
                                null,
                                spec.duration(),
                                spec.phases())),
                        null,
                        null);
    }
}
