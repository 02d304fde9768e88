package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.AvroSpec;
import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.spec.KafkaSpec;
import io.kafkabench.api.spec.RegistrySpec;
import io.kafkabench.api.status.NameRanges;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.check.HttpRules;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.RecordPlanBuilder;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.TopicPlan;
import io.kafkabench.protocol.plan.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides which schema registry a run uses, and under which subjects it registers a schema. */
final class RegistryPlanner {
    private RegistryPlanner() {}

    /** Gives a schema the subject of each of the run's own topics. An existing topic's subject belongs to others. Without a registry there are none. */
    static RecordPlan withSubjects(RecordPlan records, TopicPlan topics, KafkaSpec kafka) {
        RecordPlan.Avro avro = records.avro();
        if (avro == null
                || avro.spec().subject() != null
                || !topics.owned()
                || (avro.spec().registry() == null && kafka.configSecret() == null)) {
            return records;
        }
        return RecordPlanBuilder.builder(records)
                .avro(new RecordPlan.Avro(
                        avro.spec(),
                        avro.maxDepth(),
                        NameRanges.fold(topics.names()).stream()
                                .map(RecordPlan.Avro::subjectOf)
                                .toList()))
                .build();
    }

    /** Returns the one registry that all the steps name, if they name one. */
    static @Nullable RegistrySpec plan(List<StepPlan> steps, Connection connection, FieldParser fields) {
        List<Optional<RegistrySpec>> named = new ArrayList<>();
        for (StepPlan step : steps) {
            long characters = 0;
            for (Workload workload : step.workloads()) {
                RecordPlan.Avro avro = workload.records().avro();
                if (avro == null || !workload.hasProducers()) {
                    continue;
                }
                check(avro.spec(), connection, fields.in(workload));
                named.add(Optional.ofNullable(avro.spec().registry()));
                if (!named.get(0).equals(named.get(named.size() - 1))) {
                    fields.in(workload)
                            .refuse(
                                    "records.avro.registry",
                                    null,
                                    "must be the same in every workload and step that has records.avro");
                }
                characters += requireNonNullElse(avro.spec().schema(), "").length();
                if (characters > Bounds.SCHEMA_CHARACTERS) {
                    fields.in(workload)
                            .refuse(
                                    "records.avro.schema",
                                    null,
                                    "brings the workloads' schemas to more than "
                                            + Decimals.exact(Bounds.SCHEMA_CHARACTERS)
                                            + " characters. Use configMap and key");
                }
            }
        }
        return named.isEmpty() ? null : named.get(0).orElse(null);
    }

    private static void check(AvroSpec avro, Connection connection, FieldParser fields) {
        RegistrySpec registry = avro.registry();
        String url = registry == null ? null : registry.url();
        if ((registry != null || avro.subject() != null) && url == null && connection.configFile() == null) {
            fields.refuse(
                    "records.avro.registry.url", null, "is required, unless the client file has schema.registry.url");
        }
        if (registry != null) {
            HttpRules.check("records.avro.registry.", url, registry, fields);
        }
    }
}
