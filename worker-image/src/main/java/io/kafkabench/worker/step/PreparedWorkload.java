package io.kafkabench.worker.step;

import io.kafkabench.api.results.Environment;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.load.Clients;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.peers.LagAggregator;
import io.kafkabench.worker.peers.PeerClient;
import io.kafkabench.worker.topics.LogInspector;
import io.kafkabench.worker.topics.ShareGroups;
import io.kafkabench.worker.topics.TopicWatch;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds a workload whose clients are connected. Only worker 0 has {@code lag} and {@code shape}.
 *
 * @param log inspects the topics that the producers write
 * @param readLog inspects those that the consumers read, which differ in a pipeline
 * @param shareGroups set if the consumers are of type Share
 */
record PreparedWorkload(
        WorkerContext worker,
        StepPlan plan,
        LoadContext context,
        Clients clients,
        LogInspector log,
        LogInspector readLog,
        @Nullable ShareGroups shareGroups,
        @Nullable PeerClient peerClient,
        @Nullable LagAggregator lag,
        Environment.@Nullable ClusterShape shape,
        BrokerObserver brokers,
        List<TopicWatch> topicWatches,
        Optional<ZoneTraffic> zoneTraffic) {
    WorkloadBarrier barrier() {
        return new WorkloadBarrier(worker, context.workload());
    }

    String acks() {
        return context.settings().effective().producer(context.workload()).getOrDefault("acks", "");
    }

    /** Returns the offset after this worker's last record in each partition. With acks=0 it asks the brokers. */
    List<Long> ends() {
        boolean unconfirmed = !clients.producers().isEmpty()
                && plan.workloads().stream()
                        .anyMatch(each -> plan.writerOf(each).index()
                                        == context.workload().index()
                                && each.consumers().groups() > 0)
                && acks().equals("0");
        return (unconfirmed ? log.endsOnceStable() : Optional.<List<Long>>empty())
                .orElseGet(clients.stats()::ackedEnds);
    }

    Environment environment(Map<String, Double> metrics) {
        ClientSettings settings = context.settings();
        return new Environment(
                worker.node(),
                Versions.all(),
                settings.effective().producer(context.workload()),
                context.forConsumers()
                        .settings()
                        .effective()
                        .consumer(
                                context.workload(),
                                context.recordBytes(),
                                context.partitions().count()),
                metrics,
                shape);
    }
}
