package io.kafkabench.protocol.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests each sign of a change under way, against objects that are otherwise settled. */
class RolloutsTest {
    private static final String STRIMZI = """
    {kafka: {metadata: {name: k, generation: 2}, spec: {kafka: {version: 4.2.0}}, status: {observedGeneration: 2, kafkaVersion: 4.2.0, kafkaMetadataVersion: 4.2-IV1}},
     pool: {metadata: {name: p, generation: 3}, spec: {replicas: 1}, status: {observedGeneration: 3}},
     set: {kind: StrimziPodSet, metadata: {name: k-p, generation: 4}, spec: {pods: [{metadata: {name: k-p-0, annotations: {strimzi.io/revision: a}}}]}, status: {observedGeneration: 4, pods: 1, currentPods: 1}},
     pod: {metadata: {name: k-p-0, annotations: {strimzi.io/revision: a}}}}""";
    private static final String STATEFUL_SET = """
    {set: {metadata: {name: k, generation: 4}, spec: {replicas: 1, template: {}}, status: {observedGeneration: 4, replicas: 1, currentRevision: a, updateRevision: a}},
     pod: {metadata: {name: k-0, labels: {controller-revision-hash: a}}}}""";

    private static String change(String settled, String edit) throws IOException {
        YAMLMapper yaml = new YAMLMapper();
        JsonNode all = yaml.readerForUpdating(yaml.readTree(settled)).readTree("{" + edit + "}");
        return new Rollouts(
                        all.path("kafka"),
                        all.has("pool") ? List.of(all.get("pool")) : List.of(),
                        List.of(all.get("set")),
                        List.of(all.get("pod")))
                .changeUnderWay()
                .orElse("none");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    '' | none
    set: {status: {readyPods: 0}} | none
    kafka: {metadata: {generation: 3}} | Kafka k has a change
    kafka: {spec: {kafka: {version: 4.3.0}}} | moving to version 4.3.0
    kafka: {spec: {kafka: {version: 4.3.0}}, status: {kafkaVersion: 4.3.0}} | raise its metadata version to 4.3
    kafka: {spec: {kafka: {version: 4.3.0, metadataVersion: 4.2-IV1}}, status: {kafkaVersion: 4.3.0}} | none
    kafka: {status: {autoRebalance: {state: RebalanceOnScaleUp}}} | moving partitions
    pool: {metadata: {generation: 4}} | KafkaNodePool p has a change
    pool: {metadata: {name: new}} | KafkaNodePool new has a change
            pool: {spec: {replicas: 2}} | KafkaNodePool p has a change
    pod: {metadata: {annotations: {strimzi.io/revision: old}}} | pods that are yet to be updated
    set: {metadata: {annotations: {strimzi.io/manual-rolling-update: "true"}}} | k-p is marked with
    """)
    void strimzi(String edit, String expected) throws IOException {
        assertThat(change(STRIMZI, edit)).contains(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    set: {status: {readyReplicas: 0}} | none
    set: {metadata: {generation: 5}} | has not begun to apply
    set: {status: {updateRevision: b}} | 1 pod yet to be updated
    set: {spec: {updateStrategy: {rollingUpdate: {partition: 1}}}, status: {updateRevision: b}} | none
    set: {spec: {updateStrategy: {type: OnDelete}}, status: {updateRevision: b}} | someone must delete
    set: {spec: {updateStrategy: {type: OnDelete}}, status: {currentRevision: old}} | none
    set: {status: {currentRevision: old}} | an updated pod that is not ready yet
            set: {spec: {replicas: 2}} | has 1 of its 2 pods
    """)
    void statefulSet(String edit, String expected) throws IOException {
        assertThat(change(STATEFUL_SET, edit)).contains(expected);
    }
}
