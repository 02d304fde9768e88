package io.kafkabench.core.verdict;

import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.client.ShareSettings;
import java.util.Map;
import java.util.Optional;

/** Finds the client settings that limit a load whatever Kafka does. */
final class ClientSettingRules {
    private static final long DEFAULT_RECORD_LOCKS = 2000;

    private ClientSettingRules() {}

    static Optional<BottleneckRules.Sign> waits(Symptom symptom) {
        if (!(symptom.shortfall() instanceof Shortfall.TooSlow slow)) {
            return Optional.empty();
        }
        WorkloadEvidence step = symptom.workload();
        ClientConfig consumer = step.consumer();
        long lingerMs = step.producer().number("linger.ms", 0);
        long fetchWaitMs = symptom.side().has(Side.Consumers) ? consumer.fetchMaxWaitMs() : 0;
        double explained = GeneratorDelay.EXPLAINED_SHARE * slow.millis();
        int otherBrokers = Math.min(
                        step.measured().partitions().size(),
                        step.cluster().map(Environment.ClusterShape::brokers).orElse(1))
                - 1;
        // With Kafka's default of a few milliseconds, any narrow miss would be put down to linger.ms.
        if (lingerMs >= Math.max(10, explained) && batchesStayOpen(step)) {
            return sign("linger.ms is " + lingerMs + ", and the batches did not fill in that time");
        } else if (fetchWaitMs >= explained && consumer.fetchStaysOpen(step.workload())) {
            return sign("the load does not fill fetch.min.bytes, " + consumer.text("fetch.min.bytes", "")
                    + ", so each fetch waits for fetch.max.wait.ms, " + fetchWaitMs);
        } else if (fetchWaitMs * otherBrokers >= explained
                && step.workload().isShare()
                && consumer.limitsShareRecords()
                && !step.consumersBehind()) {
            return sign(
                    "with share.acquire.mode record_limit a member fetches from one broker at a time, and waits at an empty one for fetch.max.wait.ms, "
                            + fetchWaitMs);
        }
        return Optional.empty();
    }

    private static boolean batchesStayOpen(WorkloadEvidence step) {
        Produce produce = step.results().produce();
        return produce != null
                && produce.batchesPerSecond() != null
                && produce.wireBytesPerSecond() != null
                && produce.wireBytesPerSecond()
                        < produce.batchesPerSecond() * step.producer().batchSize() / 2;
    }

    static Optional<BottleneckRules.Sign> shareLocks(Symptom symptom) {
        WorkloadEvidence step = symptom.workload();
        if (!step.workload().isShare()
                || !symptom.side().has(Side.Consumers)
                || !step.consumersBehind()
                || step.workload().longestProcessingTime().isZero()) {
            return Optional.empty();
        }
        long locks = ClientConfig.effective(step.cluster()
                        .map(Environment.ClusterShape::brokerSettings)
                        .orElse(Map.of()))
                .number(ShareSettings.RECORD_LOCKS, DEFAULT_RECORD_LOCKS);
        long poll = step.consumer().number("max.poll.records", 1);
        double batch = step.consumer().limitsShareRecords()
                ? 0
                : Optional.ofNullable(step.results().produce())
                        .map(Produce::recordsPerBatch)
                        .orElse(0.0);
        double members = Math.ceil((double) step.workload().consumers().perGroup()
                / Math.max(1, step.measured().partitions().size()));
        return members * Math.max((double) poll, batch) <= locks
                ? Optional.empty()
                : sign("a partition has at most " + Decimals.count(locks) + " records in flight ("
                        + ShareSettings.RECORD_LOCKS + "), and each of its " + Decimals.brief(members)
                        + " members takes "
                        + (batch > poll
                                ? "a whole batch of " + Decimals.brief(batch)
                                        + ", since share.acquire.mode is batch_optimized"
                                : "up to " + poll + " (max.poll.records)"));
    }

    private static Optional<BottleneckRules.Sign> sign(String evidence) {
        return Optional.of(new BottleneckRules.Sign(null, evidence));
    }
}
