package io.kafkabench.worker.stats;

import static java.util.Objects.requireNonNullElse;

import org.apache.kafka.common.errors.RetriableException;

/** Says why a send failed. */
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
        /** No response came. The time that the record waited counts as its latency. */
        TimedOut,
        /** The partition could not take records at that moment. This counts toward a stall, but not toward latency. */
        Unavailable,
        /** Kafka refused the record with an error that a retry would not fix. */
        Refused
    }

    /** Classifies an error. This is cheap enough to call for each record on the producer's I/O thread. */
    public static SendFailure of(Throwable thrown) {
        String cause = CAUSES.get(thrown.getClass());
        Kind kind = thrown instanceof org.apache.kafka.common.errors.TimeoutException
                ? Kind.TimedOut
                : thrown instanceof RetriableException ? Kind.Unavailable : Kind.Refused;
        return new SendFailure(cause, requireNonNullElse(thrown.getMessage(), cause), kind);
    }
}
