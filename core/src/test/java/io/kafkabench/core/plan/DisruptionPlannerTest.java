package io.kafkabench.core.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.core.Specs;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import io.kafkabench.protocol.plan.DisruptionPlan;
import io.kafkabench.protocol.plan.StepPlan;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisruptionPlannerTest {
    private static final String IN_CLUSTER =
            "kafka: {bootstrapServers: 'a:1', brokerPods: {selector: {app: kafka}}}, workers: {serviceAccountName: s}, ";

    private static RunPlanner planner(String yaml) {
        return Specs.planner((yaml.contains("kafka:") ? "" : IN_CLUSTER) + yaml);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        disruptions: [{at: 0s, action: Kill}]                                            | disruptions[0].at
        disruptions: [{at: 28s, action: Kill}], duration: 30s                            | at least 3s before the end
        disruptions: [{at: 9s, action: Kill}, {at: 9s, action: Kill}]                    | disruptions[1].at
        disruptions: [{at: 9s, action: Kill, broker: busiest}]                           | must be Busiest or a broker's ID
        disruptions: [{at: 9s, action: Kill, broker: -1}]                                | must be Busiest or a broker's ID
        disruptions: [{at: 9s, action: RollingRestart, broker: 1}]                       | restarts every broker
        disruptions: [{at: 9s, action: Kill}], producers: {records: 10}                  | for a set time
        disruptions: [{at: 9s, action: Kill}], backlog: {records: 10}                    | for a set time
        disruptions: [{at: 9s, action: Kill}], concurrency: Allow                        | must not overlap
        disruptions: [{at: 9s, action: Kill}], topic: {replicationFactor: 1}             | more than min.insync.replicas, 1
        disruptions: [{at: 9s, action: Kill}], topic: {replicationFactor: 3, config: {min.insync.replicas: 3}} | more than min.insync.replicas, 3
        disruptions: [{at: 9s, action: Freeze}]                                          | disruptions[0].action
        disruptions: [{at: 9s, action: Kill, duration: 5s}]                              | disruptions[0].duration
        disruptions: [{at: 9s, action: Kill}], sweep: [{field: 'disruptions[0].action', values: [Kill, Freeze]}] | disruptions[0].action
        disruptions: [{at: 9s, action: Kill}], kafka: {bootstrapServers: 'a:1'}          | kafka.brokerPods
        disruptions: [{at: 9s, action: Kill}], kafka: {strimzi: {cluster: c}}            | kubectl create rolebinding
        disruptions: [{at: 9s, action: Kill}], kafka: {bootstrapServers: 'a:1', brokerPods: {selector: {}}} | brokerPods.selector
        disruptions: [{at: 9s, action: Kill}], kafka: {bootstrapServers: 'a:1', brokerPods: {selector: {'!a': ''}}} | must be a Kubernetes label
        thresholds: [disruption.recoverySeconds < 5]                                     | it needs spec.disruptions
        disruptions: [{at: 9s, action: Kill}], producers: {config: {acks: 0}}, thresholds: [disruption.unavailableSeconds < 5] | acks=0
        """)
    void whatCannotBeDoneInAClusterIsRefused(String yaml, String message) {
        assertThatThrownBy(() -> {
                    RunPlanner planner = planner(yaml);
                    planner.plan(0);
                    checkKubernetes(planner);
                })
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aLocalRunNeedsThreeEmbeddedBrokers() {
        RunPlanner planner = planner("disruptions: [{at: 9s, action: Freeze, broker: 3}]");

        assertThatThrownBy(() -> DisruptionSupport.checkExternal(planner))
                .hasMessageContaining("Use --embedded --brokers 3");
        assertThatThrownBy(() -> DisruptionSupport.checkEmbedded(planner, 2)).hasMessageContaining("Add --brokers 3");
        assertThatThrownBy(() -> DisruptionSupport.checkEmbedded(planner, 3)).hasMessageContaining("from 0 to 2");
        assertThatCode(() -> DisruptionSupport.checkEmbedded(planner, 4)).doesNotThrowAnyException();
    }

    @Test
    void theDefaultWindowLeavesTimeToRecoverFromEach() {
        StepPlan plan = planner("disruptions: [{at: 20s, action: Freeze}, {at: 30s, action: RollingRestart}]")
                .previews()
                .get(0)
                .plan();

        assertThat(plan.timeline().window()).hasSeconds(20 + 10 + 60 + 300);
        assertThat(plan.disruptions().get(0))
                .isEqualTo(new DisruptionPlan(
                        Duration.ofSeconds(20), DisruptionAction.Freeze, null, Duration.ofSeconds(10)));
    }

    private static void checkKubernetes(RunPlanner planner) {
        DisruptionSupport.checkKubernetes(planner, new DisruptorRole("--clusterrole kafkabench-disruptor"));
    }
}
