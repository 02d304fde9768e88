package io.kafkabench.worker.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LogConfiguratorTest {
    @Test
    void aSecretIsRemovedFromAMessageAndItsStackTrace() {
        ch.qos.logback.classic.LoggerContext context = new ch.qos.logback.classic.LoggerContext();
        new LogConfigurator().configure(context);
        LogRedactor.remember("hunter2-secret");
        var root = context.getLogger("ROOT");
        var console = (ch.qos.logback.core.ConsoleAppender<ch.qos.logback.classic.spi.ILoggingEvent>)
                root.iteratorForAppenders().next();
        String text = new String(
                console.getEncoder()
                        .encode(new ch.qos.logback.classic.spi.LoggingEvent(
                                "",
                                root,
                                ch.qos.logback.classic.Level.WARN,
                                "login hunter2-secret",
                                new IllegalStateException("bad hunter2-secret"),
                                null)),
                UTF_8);
        assertThat(text)
                .containsOnlyOnce("IllegalStateException")
                .contains("WARN ROOT - login ")
                .doesNotContain("hunter2", "%nopex");
    }
}
