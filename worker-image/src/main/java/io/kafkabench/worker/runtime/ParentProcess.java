package io.kafkabench.worker.runtime;

import java.io.IOException;
import java.io.OutputStream;

/** Lets a local child process follow its parent, however that ends: the parent holds the other end of its standard input. */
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
