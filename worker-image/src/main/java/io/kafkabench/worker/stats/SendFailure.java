package io.kafkabench.worker.stats;

import static java.util.Objects.requireNonNullElse;

import org.apache.kafka.common.errors.RetriableException;

/** Why a send failed. */
public record SendFailure(String cause, String message, Kind kind) {
    public static final SendFailure UNANSWERED = new SendFailure(
            "Unanswered",
            "the record was still in the client's buffer or in flight when the drain ended",
            Kind.TimedOut);

    private static final ClassValue<String> CAUSES = new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
            return type.getSimpleName().replaceFirst("Exception$", "");
        }
    };

    public enum Kind {
        /** No answer came. The time that the record waited counts as its latency. */
        TimedOut,
        /** The partition could not take records just then. That is part of a stall, but says nothing about latency. */
        Unavailable,
        /** Kafka would never take the record. */
        Refused
    }

    /** Cheap enough to call for each record on the producer's I/O thread. */
    public static SendFailure of(Throwable thrown) {
        String cause = CAUSES.get(thrown.getClass());
        Kind kind = thrown instanceof org.apache.kafka.common.errors.TimeoutException
                ? Kind.TimedOut
                : thrown instanceof RetriableException ? Kind.Unavailable : Kind.Refused;
        return new SendFailure(cause, requireNonNullElse(thrown.getMessage(), cause), kind);
    }
}
