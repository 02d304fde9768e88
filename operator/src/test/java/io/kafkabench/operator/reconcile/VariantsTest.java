package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.client.utils.Serialization;
import io.kafkabench.api.status.Phase;
import io.kafkabench.operator.sim.SimulatedCluster;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Protocol;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VariantsTest {
    private static final String TWO =
            "repeat: 1, variants: [{name: here}, {name: there, kafka: {bootstrapServers: 'other.example.com:9092', configSecret: {name: theirs}}}]";
    private final SimulatedCluster simulation = new SimulatedCluster();

    @Test
    void aRunHoldsTheQueueOfEachOfItsClustersAndNoOther() {
        simulation.apply("b", TWO + ", duration: 1m");
        simulation.ticks(3);
        simulation.apply("second", "kafka: {bootstrapServers: 'other.example.com:9092'}");
        simulation.apply("first", "");
        simulation.apply("third", "kafka: {bootstrapServers: 'third.example.com:9092'}");
        simulation.ticks(20);

        assertThat(Stream.of("first", "second", "third")
                        .map(name -> simulation.status(name).phase()))
                .containsExactly(Phase.Queued, Phase.Queued, Phase.Passed);
    }

    @Test
    void theCleanUpJobGoesToTheClusterOfTheVariantThatWasRunning() {
        simulation.apply("b", TWO);
        simulation.until(() -> simulation.status("b").run() != null
                && "there".equals(simulation.status("b").run().variant()));
        simulation.workers.get(0).exit(137, "Error", null);
        simulation.finish("b");

        PodSpec cleanUp = simulation.workers.get(1).job.getSpec().getTemplate().getSpec();
        assertThat(cleanUp.getContainers().get(0).getArgs().get(2)).contains("other.example.com");
        assertThat(cleanUp.getVolumes())
                .anyMatch(volume -> volume.getSecret() != null
                        && volume.getSecret().getSecretName().equals("theirs"));
    }

    @Test
    void eachVariantsStrimziClusterIsLookedUp() {
        for (String name : List.of("old", "new")) {
            simulation.brokers.put(
                    "kafkas/" + name,
                    Serialization.unmarshal(
                            "---\n{metadata: {name: " + name
                                    + "}, spec: {kafka: {listeners: [{name: plain, type: internal}]}}, status: {conditions: [{type: Ready, status: 'True'}], listeners: [{name: plain, bootstrapServers: '"
                                    + name + ":1'}]}}",
                            ObjectNode.class));
        }
        simulation.apply(
                "b",
                "kafka: {strimzi: {cluster: old}}, variants: [{name: a}, {name: b, kafka: {strimzi: {cluster: new}}}]");
        simulation.until(() -> !simulation.workers.isEmpty());

        assertThat(Protocol.read(
                                simulation.all(ConfigMap.class).get(0).getData().get(ConfigMapKeys.CONTROL),
                                Control.class)
                        .run()
                        .targets())
                .extracting(each -> each.connection().bootstrapServers())
                .containsExactly("old:1", "new:1");
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Passed);
    }
}
