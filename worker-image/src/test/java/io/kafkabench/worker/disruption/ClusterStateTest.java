package io.kafkabench.worker.disruption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class ClusterStateTest {
    private static final List<Integer> ALL = List.of(0, 1, 2);
    private static final List<Node> BROKERS =
            ALL.stream().map(id -> new Node(id, "host", 9092)).toList();

    private static ClusterState.Partition partition(
            String topic, int number, List<Integer> replicas, List<Integer> inSync, int minInSync) {
        return new ClusterState.Partition(
                new TopicPartition(topic, number), inSync.get(0), replicas, inSync, minInSync);
    }

    private static ClusterState with(ClusterState.Partition... partitions) {
        return new ClusterState(BROKERS, List.of(partitions), Map.of());
    }

    @Test
    void theBusiestBrokerLeadsMostOfTheRunsOwnPartitions() {
        ClusterState state = with(
                partition("theirs", 0, ALL, ALL, 1),
                partition("theirs", 1, ALL, ALL, 1),
                partition("ours", 0, ALL, List.of(2, 1, 0), 1));

        assertThat(state.choose(null, Set.of("ours")).id()).isEqualTo(2);
        assertThat(state.choose(1, Set.of("ours")).id()).isEqualTo(1);
    }

    @Test
    void anyUnderReplicatedPartitionOrMissingBrokerIsWaitedFor() {
        assertThatThrownBy(() -> with(partition("theirs", 4, List.of(0, 1), List.of(0), 1))
                        .requireHealthy(ALL))
                .hasMessageContaining("under-replicated partitions: theirs-4")
                .matches(refusal -> ((RefusedException) refusal).isTemporary());
        assertThatThrownBy(() -> with().requireHealthy(List.of(0, 1, 2, 3))).hasMessage("broker 3 is not running");
    }

    @Test
    void aPartitionAtItsMinimumProtectsOnlyItsOwnBrokers() {
        ClusterState state =
                with(partition("theirs", 0, List.of(0, 1), List.of(0, 1), 2), partition("ours", 0, ALL, ALL, 2));

        assertThatThrownBy(() -> state.requireToleratesLossOf(1))
                .hasMessageContaining("min.insync.replicas: theirs-0.");
        assertThatCode(() -> state.requireToleratesLossOf(2)).doesNotThrowAnyException();
    }

    @Test
    void aVoterIsKeptUnlessTheOthersAreAMajority() {
        ClusterState oneBehind = new ClusterState(BROKERS, List.of(), Map.of(0, true, 1, true, 2, false));

        assertThatThrownBy(() -> oneBehind.requireToleratesLossOf(0)).hasMessageContaining("1 of its 3 voters");
        assertThatCode(() -> oneBehind.requireToleratesLossOf(2)).doesNotThrowAnyException();
        assertThatThrownBy(() -> new ClusterState(BROKERS, List.of(), Map.of(0, true)).requireToleratesLossOf(0))
                .hasMessageContaining("0 of its 1 voters");
    }
}
