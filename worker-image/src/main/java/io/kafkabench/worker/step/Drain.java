package io.kafkabench.worker.step;

/** Says when consumers that have no offsets to reach may stop. It is asked only after all producers have finished. */
interface Drain {
    /** Returns true if there is no reason to wait any longer. It is called often, and blocks for seconds at most. */
    boolean done();

    /** Returns true if no more records will come, so that those which are missing are lost. It is called last. */
    boolean exhausted();
}
