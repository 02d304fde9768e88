package io.kafkabench.protocol.kubernetes;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;

/** Explains a worker's exit code. */
public final class ExitCodes {
    /** The JVM exits with this code under {@code -XX:+ExitOnOutOfMemoryError}. */
    public static final int HEAP_EXHAUSTED = 3;

    private static final int FIRST_SIGNAL = 128;

    private ExitCodes() {}

    public static Notice explain(int code, String lastLogLine) {
        if (code == HEAP_EXHAUSTED) {
            return outOfMemory();
        }
        return code > FIRST_SIGNAL
                ? Notice.of(
                        Reason.WorkerLost,
                        "It was killed by signal " + (code - FIRST_SIGNAL)
                                + ", and is not replaced, since its load would run twice. Change spec.rerun to run again")
                : Notice.of(
                        Reason.WorkerFailed,
                        "It exited with code " + code + " before its work was done: " + lastLogLine);
    }

    public static Notice outOfMemory() {
        return Notice.of(Reason.WorkerOutOfMemory, "It ran out of memory");
    }
}
