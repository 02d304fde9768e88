package io.kafkabench.worker.engine;

/** The causes that failed sends are counted under. */
public final class SendFailures {
    public static final String UNANSWERED = "Unanswered";
    public static final String UNANSWERED_MESSAGE =
            "the record was still in the client's buffer or in flight when the drain ended";

    private SendFailures() {}

    /** "RecordTooLarge" for a RecordTooLargeException. */
    public static String cause(Throwable failure) {
        return failure.getClass().getSimpleName().replaceFirst("Exception$", "");
    }
}
