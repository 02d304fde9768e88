package io.kafkabench.worker.runtime;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.pattern.CompositeConverter;
import ch.qos.logback.core.spi.ContextAwareBase;

/** Logs to standard error, without credentials in messages or stack traces. Logback loads this as a service. */
public final class LogConfigurator extends ContextAwareBase implements Configurator {
    /** This system property sets one level for every logger, such as {@code debug} or {@code off}. */
    public static final String LEVEL = "kafkabench.log.level";

    private static final class Redacting extends CompositeConverter<ILoggingEvent> {
        @Override
        protected String transform(ILoggingEvent event, String text) {
            return LogRedactor.scrub(text);
        }
    }

    @Override
    public ExecutionStatus configure(LoggerContext context) {
        PatternLayout layout = new PatternLayout();
        layout.setContext(context);
        layout.getInstanceConverterMap().put("redacted", Redacting::new);
        layout.setPattern("%d{HH:mm:ss.SSS} %level %logger{0} - %redacted(%msg%n%ex){}%nopex");
        layout.start();

        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(context);
        console.setTarget("System.err");
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setContext(context);
        encoder.setLayout(layout);
        encoder.start();
        console.setEncoder(encoder);
        console.start();

        context.getLogger("ROOT").addAppender(console);
        context.getLogger("ROOT").setLevel(Level.toLevel(System.getProperty(LEVEL), Level.WARN));
        context.getLogger("io.kafkabench").setLevel(Level.toLevel(System.getProperty(LEVEL), Level.INFO));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
