package io.kafkabench.core.check;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.KeysSpec;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.RecordsSpec;
import io.kafkabench.api.spec.WorkloadSpec;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.spec.Load;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Warns about fields that have no effect. They are not refused, because existing resources may set them. */
public final class UnusedFields {
    private UnusedFields() {}

    public static Optional<Finding> warning(BenchmarkSpec spec, StepPlan plan) {
        List<String> unused = new ArrayList<>();
        if (plan.workloads().stream().noneMatch(Workload::tracksRecords) && spec.drainTimeout() != null) {
            unused.add("drainTimeout, since a read-only test has no drain");
        }
        Load.of(spec)
                .workloads()
                .forEach(each -> of(each).forEach(field ->
                        unused.add((each.name().isEmpty() ? "" : "workloads." + each.name() + ".") + field)));

        return unused.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        Reason.SettingIgnored,
                        "These fields have no effect, so remove them: " + String.join("; ", unused)));
    }

    private static List<String> of(WorkloadSpec workload) {
        KeysSpec keys = Sections.orEmpty(workload.records(), RecordsSpec.class).keys();
        List<PhaseSpec> phases = requireNonNullElse(workload.phases(), List.of());
        List<String> unused = new ArrayList<>();
        if (keys != null && keys.distribution() == KeyDistribution.None && keys.count() != null) {
            unused.add("records.keys.count, since the distribution is None");
        }
        if (Sections.orEmpty(workload.producers(), ProducersSpec.class).rate() != null
                && !phases.isEmpty()
                && phases.stream().allMatch(phase -> phase.rate() != null)) {
            unused.add("producers.rate, since every phase has a rate of its own");
        }
        if (Sections.orEmpty(workload.consumers(), ConsumersSpec.class).processingTime() != null
                && !phases.isEmpty()
                && phases.stream().allMatch(phase -> phase.processingTime() != null)) {
            unused.add("consumers.processingTime, since every phase has one of its own");
        }
        return unused;
    }
}
