package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.ConsumerType;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.SourceSpec;
import io.kafkabench.core.spec.Sections;
import java.util.Set;

/** Refuses what share groups and pipelines cannot do. */
public final class ConsumerRules {
    public static final String ACKNOWLEDGEMENT_MODE = "share.acknowledgement.mode";

    public static final String ACQUIRE_MODE = "share.acquire.mode";

    /** This broker setting limits the records of a partition that a share group has in flight. */
    public static final String RECORD_LOCKS = "group.share.partition.max.record.locks";

    /** KafkaShareConsumer refuses these settings. */
    public static final Set<String> NOT_FOR_SHARE_GROUPS = Set.of(
            "auto.offset.reset",
            "enable.auto.commit",
            "group.instance.id",
            "isolation.level",
            "partition.assignment.strategy",
            "interceptor.classes",
            "session.timeout.ms",
            "heartbeat.interval.ms",
            "group.protocol",
            "group.remote.assignor");

    private ConsumerRules() {}

    static void check(BenchmarkSpec spec, ConsumerPlan consumers, WindowEnd end, FieldParser fields) {
        if (consumers.type() == ConsumerType.Share) {
            share(spec, consumers, end, fields);
        } else {
            fields.forbid("consumers.releasePercent", consumers.releasePercent(), "needs consumers.type: Share");
            consumers.config().keySet().stream()
                    .filter(key -> key.startsWith("share."))
                    .forEach(key -> fields.refuse("consumers.config." + key, null, "needs consumers.type: Share"));
        }
        if (consumers.source() != null) {
            source(consumers.source(), consumers, end, fields);
        }
    }

    private static void share(BenchmarkSpec spec, ConsumerPlan consumers, WindowEnd end, FieldParser fields) {
        if (spec.engine() == EngineKind.Batch) {
            fields.refuse(
                    "consumers.type",
                    ConsumerType.Share,
                    "cannot go with engine: Batch, which joins no group. Use engine: Client");
        } else if (end instanceof WindowEnd.WhenRead) {
            fields.refuse(
                    "consumers.type",
                    ConsumerType.Share,
                    "cannot go with a backlog or a read from Earliest, since a share consumer cannot be paused until the window opens. Use producers with a rate, or startFrom: Latest");
        }
        String why = "cannot go with consumers.type: Share";
        fields.forbid("consumers.source", consumers.source(), why + ", since a pipeline's consumers join no group");
        fields.forbid(
                "producers.transaction",
                Sections.orEmpty(spec.producers(), ProducersSpec.class).transaction(),
                why + ", whose groups would also read aborted records");
        consumers.config().keySet().stream()
                .filter(NOT_FOR_SHARE_GROUPS::contains)
                .forEach(key -> fields.refuse(
                        "consumers.config." + key, null, "is not a setting of KafkaShareConsumer. Leave it out"));
        String mode = consumers.config().getOrDefault(ACKNOWLEDGEMENT_MODE, "explicit");
        if (requireNonNullElse(consumers.releasePercent(), 0) > 0
                && !mode.strip().equalsIgnoreCase("explicit")) {
            fields.refuse(
                    "consumers.config." + ACKNOWLEDGEMENT_MODE, mode, "must be explicit with consumers.releasePercent");
        }
    }

    private static void source(SourceSpec source, ConsumerPlan consumers, WindowEnd end, FieldParser fields) {
        if (!(end instanceof WindowEnd.TimedLoad || end instanceof WindowEnd.RecordsSent)) {
            fields.refuse(
                    "consumers.source",
                    null,
                    "needs producers that write during the window, and no backlog. To only read topics, use topic.existing");
        }
        WorkloadPlanner.checkTopicNames("consumers.source.topics", source.topics(), fields);
        consumers.config().keySet().stream()
                .filter(key -> key.matches("group\\..*|enable\\.auto\\.commit|partition\\.assignment\\.strategy"))
                .forEach(key -> fields.refuse(
                        "consumers.config." + key,
                        null,
                        "has no effect with consumers.source, whose consumers join no group"));
        if (source.kafka() != null) {
            ConnectionPlanner.checkSecondCluster(source.kafka(), fields.under("consumers.source"));
        }
    }
}
