package io.kafkabench.worker.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.kafka.common.Node;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PortProbeTest {
    @ParameterizedTest
    @CsvSource({"kafka:9092,kafka,9092", "SASL_SSL://a.b-c:1,a.b-c,1", "[::1]:65535,::1,65535"})
    void aBootstrapServerIsReadAsProvidersWriteIt(String server, String host, int port) {
        assertThat(PortProbe.bootstrapNode(1, server)).isEqualTo(new Node(-2, host, port));
    }

    @ParameterizedTest
    @ValueSource(strings = {"kafka", "kafka:", ":9092", "kafka:65536"})
    void aMalformedBootstrapServerIsQuotedInTheError(String server) {
        assertThatThrownBy(() -> PortProbe.bootstrapNode(0, server))
                .hasMessageContaining("must be host:port, but contains " + server);
    }
}
