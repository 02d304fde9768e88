package io.kafkabench.core.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.core.Specs;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunQueueTest {
    private static String key(String namespace, String servers) {
        return RunQueue.key(Specs.json("kafka: {bootstrapServers: '" + servers + "'}"), namespace);
    }

    @Test
    void everyNameOfOneServiceIsOneCluster() {
        assertThat(List.of(
                        key("other", "kafka.prod:9093"),
                        key("other", "kafka.prod.svc:9092"),
                        key("x", "KAFKA.prod.svc.cluster.local:9092")))
                .containsOnly(key("prod", "kafka:9092"));
        assertThat(key("x", "b.example.com:1,a.example.com:1")).isEqualTo(key("y", "a.example.com:1, b.example.com:1"));
    }

    @Test
    void oneShortNameInTwoNamespacesIsTwoClusters() {
        assertThat(key("prod", "kafka:9092")).isNotEqualTo(key("staging", "kafka:9092"));
    }
}
