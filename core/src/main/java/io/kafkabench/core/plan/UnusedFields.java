package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.RecordsSpec;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.spec.Sections;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Warns about fields that have no effect. They are not refused, because existing resources may set them. */
final class UnusedFields {
    private UnusedFields() {}

    static Optional<Notice> warning(BenchmarkSpec spec, Workload workload) {
        ProducersSpec producers = Sections.orEmpty(spec.producers(), ProducersSpec.class);
        ConsumersSpec consumers = Sections.orEmpty(spec.consumers(), ConsumersSpec.class);
        RecordsSpec records = Sections.orEmpty(spec.records(), RecordsSpec.class);
        List<PhaseSpec> phases = requireNonNullElse(spec.phases(), List.of());
        List<String> unused = new ArrayList<>();
        if (!workload.hasProducers() && spec.drainTimeout() != null) {
            unused.add("drainTimeout, since a read-only test has no drain");
        }
        if (workload.records().keys() == KeyDistribution.None
                && records.keys() != null
                && records.keys().count() != null) {
            unused.add("records.keys.count, since the distribution is None");
        }
        if (producers.rate() != null && !phases.isEmpty() && phases.stream().allMatch(phase -> phase.rate() != null)) {
            unused.add("producers.rate, since every phase has a rate of its own");
        }
        if (consumers.processingTime() != null
                && !phases.isEmpty()
                && phases.stream().allMatch(phase -> phase.processingTime() != null)) {
            unused.add("consumers.processingTime, since every phase has one of its own");
        }
        if (spec.kafka().brokerPods() != null && spec.disruptions() == null) {
            unused.add("kafka.brokerPods, since there are no disruptions");
        }
        return unused.isEmpty()
                ? Optional.empty()
                : Optional.of(Notice.of(
                        Reason.SettingIgnored,
                        "These fields have no effect, so remove them: " + String.join("; ", unused)));
    }
}
