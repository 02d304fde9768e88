package io.kafkabench.worker.runtime;

import java.io.IOException;
import java.io.OutputStream;

/** Detects that the parent process has exited, for whatever reason, by waiting for the end of standard input. */
public final class ParentProcess {
    private ParentProcess() {}

    public static void onExit(Runnable action) {
        Threads.start("parent", () -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                // A broken pipe means the same as a closed one.
            }
            action.run();
        });
    }
}
