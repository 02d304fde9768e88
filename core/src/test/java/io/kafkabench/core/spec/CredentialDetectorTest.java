package io.kafkabench.core.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.core.Specs;
import io.kafkabench.protocol.text.CredentialDetector;
import org.junit.jupiter.api.Test;

class CredentialDetectorTest {
    @Test
    void aRefusedSpecIsShownWithoutItsCredentialsAndWithTheRest() {
        String shown = CredentialDetector.redact(
                        Specs.json(
                                "kafka: {sasl: {passwordSecret: {name: login, key: password}}, config: {sasl.jaas.config: hunter2, client.rack: a, jaas: 'x password=hunter2'}},"
                                        + " sweep: [{field: producers.config.ssl.key.password, values: [hunter2]}, {field: records.size, values: [100]}]"))
                .toString();
        assertThat(shown)
                .doesNotContain("hunter2")
                .contains("{\"name\":\"login\",\"key\":\"password\"}", "\"client.rack\":\"a\"", "[100]");
    }

    @Test
    void aPasswordInPlaceOfItsReferenceIsNotRepeated() {
        assertThatThrownBy(
                        () -> SpecReader.read(Specs.json("kafka: {sasl: {mechanism: PLAIN, passwordSecret: hunter2}}")))
                .hasMessageContaining("spec.kafka.sasl.passwordSecret: must be a set of fields")
                .hasMessageNotContaining("hunter2");
    }
}
