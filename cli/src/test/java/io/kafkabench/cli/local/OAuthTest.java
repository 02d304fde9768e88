package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Tests OAuth logins. It runs alone, because the allowed URL is a system property and the workers share a JVM. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
class OAuthTest {
    private final TestKafka kafka = TestKafka.get();

    private TestRun run(String engine, String secret) {
        return new TestRun(
                        "engine: %s, kafka: {bootstrapServers: '%s', sasl: {mechanism: OAUTHBEARER, scope: kafka-load, tokenUrl: '%s/token', username: bench, passwordSecret: {name: s, key: k}}}, producers: {rate: 50}"
                                .formatted(engine, kafka.address(TestKafka.Listener.SASL), kafka.oauth))
                .secret("s", Map.of("k", secret));
    }

    @EachEngine
    void aTokenFromTheServerAuthenticatesToTheBroker(String engine) {
        assertThat(run(engine, TestKafka.CLIENT_SECRET).passed().consume().records())
                .isEqualTo(50);
    }

    @Test
    void aWrongSecretIsNamed() {
        ConnectionTest.assertError(run("Client", "wrong-MARKER"), "AuthenticationFailed", "invalid_client");
    }
}
