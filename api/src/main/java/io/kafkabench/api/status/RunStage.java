package io.kafkabench.api.status;

/** Lists the stages that the driver takes a run through. A run only moves down this list. */
public enum RunStage {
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
