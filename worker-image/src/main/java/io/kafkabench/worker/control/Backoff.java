package io.kafkabench.worker.control;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Spaces out the retries of a failing request. The delays are random, so that many workers do not retry at once. */
public final class Backoff {
    private static final Duration FIRST = Duration.ofMillis(500);

    /** This is well under the time that the driver gives a silent worker once the API server is back. */
    private static final Duration LONGEST = Duration.ofSeconds(8);

    private int failures;

    /** Returns how long to wait after this failure. It is never less than the server asked for. */
    public Duration after(RuntimeException failure) {
        long most = Math.min(LONGEST.toMillis(), FIRST.toMillis() << Math.min(10, failures++));
        Duration asked =
                failure instanceof ControlStore.ThrottledException throttled ? throttled.retryAfter : Duration.ZERO;
        return asked.plusMillis(ThreadLocalRandom.current().nextLong(most / 2, most));
    }

    boolean failing() {
        return failures > 0;
    }

    void succeeded() {
        failures = 0;
    }
}
