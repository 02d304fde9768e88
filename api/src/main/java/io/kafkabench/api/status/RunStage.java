package io.kafkabench.api.status;

/** The operator's progress through a run. A run only ever moves down this list. */
public enum RunStage {
    Queued,
    /** The workers are being created. In no later stage is one created. */
    Launching,
    Working,
    /** The outcome is decided, and the workers are handing in their figures. */
    Stopping,
    /** The outcome is published, and the run's topics and groups are being deleted. */
    CleaningUp,
    /** The run's rights, and whatever still runs, are being removed. */
    Releasing,
    Done
}
