package io.kafkabench.worker.runtime;

import java.util.Arrays;

/** Starts a worker's threads. They are daemons, so that one stuck in a client cannot keep the process alive. */
public final class Threads {
    private Threads() {}

    public static Thread start(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /**
     * Passes an error that ends one of Kafka's threads to the process's own handler. Kafka would only log it, and the
     * dead client would then look like a broker that has stopped responding.
     */
    public static void watchKafkaThreads() {
        Thread[] threads = new Thread[2 * Thread.activeCount()];
        Arrays.stream(threads, 0, Thread.enumerate(threads))
                .filter(thread -> thread.getName().matches("(kafka-|consumer_background).*"))
                .forEach(thread -> thread.setUncaughtExceptionHandler(null));
    }
}
