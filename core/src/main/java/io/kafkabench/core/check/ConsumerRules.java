package io.kafkabench.core.check;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.ConsumerType;
import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.SourceSpec;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.client.ShareSettings;
import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.util.Map;

/** Refuses what share groups and pipelines cannot do. */
public final class ConsumerRules {

    private ConsumerRules() {}

    public static void check(ConsumersSpec consumers, Workload workload, FieldParser fields) {
        if (workload.isShare()) {
            share(consumers, workload, fields);
        } else {
            fields.forbid("consumers.releasePercent", consumers.releasePercent(), "needs consumers.type: Share");
            workload.consumers().config().keySet().stream()
                    .filter(key -> key.startsWith("share."))
                    .forEach(key -> fields.refuse("consumers.config." + key, null, "needs consumers.type: Share"));
        }
        workload.source().ifPresent(source -> source(source, workload.consumers(), workload.end(), fields));
    }

    private static void share(ConsumersSpec consumers, Workload workload, FieldParser fields) {
        Map<String, String> config = workload.consumers().config();
        if (workload.engine() == EngineKind.Batch) {
            fields.refuse(
                    "consumers.type",
                    ConsumerType.Share,
                    "cannot go with engine: Batch, which joins no group. Use engine: Client");
        } else if (workload.end() instanceof WindowEnd.WhenRead) {
            fields.refuse(
                    "consumers.type",
                    ConsumerType.Share,
                    "cannot go with a backlog or a read from Earliest, since a share consumer cannot be paused until the window opens. Use producers with a rate, or startFrom: Latest");
        }
        String why = "cannot go with consumers.type: Share";
        fields.forbid("consumers.source", consumers.source(), why + ", since a pipeline's consumers join no group");
        fields.forbid(
                "producers.transaction",
                workload.producers().transaction(),
                why + ", whose groups would also read aborted records");
        config.keySet().stream()
                .filter(ShareSettings.NOT_FOR_SHARE_GROUPS::contains)
                .forEach(key -> fields.refuse(
                        "consumers.config." + key, null, "is not a setting of KafkaShareConsumer. Leave it out"));
        String mode = config.getOrDefault(ShareSettings.ACKNOWLEDGEMENT_MODE, "explicit");
        if (requireNonNullElse(consumers.releasePercent(), 0) > 0
                && !mode.strip().equalsIgnoreCase("explicit")) {
            fields.refuse(
                    "consumers.config." + ShareSettings.ACKNOWLEDGEMENT_MODE,
                    mode,
                    "must be explicit with consumers.releasePercent");
        }
    }

    private static void source(SourceSpec source, ConsumerPlan consumers, WindowEnd end, FieldParser fields) {
        if (!(end instanceof WindowEnd.TimedLoad || end instanceof WindowEnd.RecordsSent)) {
            fields.refuse(
                    "consumers.source",
                    null,
                    "needs producers that write during the window, and no backlog. To only read topics, use topic.existing");
        }
        KafkaSettings.checkTopicNames("consumers.source.topics", source.topics(), fields);
        consumers.config().keySet().stream()
                .filter(key -> key.matches("group\\..*|enable\\.auto\\.commit|partition\\.assignment\\.strategy"))
                .forEach(key -> fields.refuse(
                        "consumers.config." + key,
                        null,
                        "has no effect with consumers.source, whose consumers join no group"));
        if (source.kafka() != null) {
            ConnectionRules.checkSecondCluster(source.kafka(), fields.under("consumers.source"));
        }
    }
}
