package io.kafkabench.api.status;

/** Lists the stages that the driver takes a run through. A run only moves down this list, except that a queued one settles again if its cluster begins to change. */
public enum RunStage {
    /** The run waits for a change to its cluster to finish, and has no place in the queue. */
    Settling,
    Queued,
    /** The workers are being created. No worker is created in any later stage. */
    Launching,
    Working,
    /** The outcome is decided, and the workers are sending their final reports. */
    Stopping,
    /** The outcome is published, and the run's topics and groups are being deleted. */
    CleaningUp,
    /** The run's permissions, and anything that is still running, are being removed. */
    Releasing,
    Done;

    /** Returns true from the launch until the run's objects have been removed. */
    public boolean hasWorkers() {
        return compareTo(Launching) >= 0 && this != Done;
    }
}
