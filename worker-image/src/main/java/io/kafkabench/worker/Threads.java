package io.kafkabench.worker;

/** Starts a worker's threads. They are daemons, so that one stuck in a client cannot keep the process alive. */
public final class Threads {
    private Threads() {}

    public static Thread start(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
