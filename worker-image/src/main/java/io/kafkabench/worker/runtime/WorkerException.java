package io.kafkabench.worker.runtime;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;

/** Ends a worker's run, with a reason and a message that the user can act on. */
public final class WorkerException extends RuntimeException {
    private final transient Notice notice;

    public WorkerException(Reason reason, String message) {
        this.notice = Notice.of(reason, message);
    }

    public Notice notice() {
        return notice;
    }

    @Override
    public String getMessage() {
        return notice.message();
    }
}
