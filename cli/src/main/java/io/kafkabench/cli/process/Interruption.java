package io.kafkabench.cli.process;

import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;

/** Turns Ctrl-C into a request to stop. It keeps the process alive until the command has cleaned up and exits. */
public final class Interruption implements AutoCloseable {
    private static final Duration CLEAN_UP_TIMEOUT = RunPlan.CLEAN_UP_DEADLINE.plusSeconds(30);

    private final Thread hook = new Thread(this::hold);
    private volatile boolean requested;

    public Interruption() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    public boolean requested() {
        return requested;
    }

    /** Halts the JVM. {@code System.exit} would block forever once a signal has started the shutdown. */
    public static void exit(int code) {
        Runtime.getRuntime().halt(code);
    }

    private void hold() {
        requested = true;
        Waiter.UNSTOPPABLE.pause(CLEAN_UP_TIMEOUT);
    }

    @Override
    public void close() {
        if (!requested) {
            Runtime.getRuntime().removeShutdownHook(hook);
        }
    }
}
