package io.kafkabench.protocol;

/** A worker's progress through a step. It only ever moves down this list, and skips ahead when it is stopped. */
public enum WorkerStage {
    Connecting,
    /** Its clients are connected and its consumers have joined. A backlog is written once all are. */
    Joined,
    Ready,
    /** Its consumers have read what was there when the window opened, in tests that end on that. */
    CaughtUp,
    /** Its producers have had their last answer. */
    Produced,
    /** Its final report, if it ever started, is handed in. */
    Finished,
    Closed,
    /** It has nothing more to do in this step. Worker 0 has deleted what it could. */
    Done;

    public boolean reached(WorkerStage stage) {
        return compareTo(stage) >= 0;
    }
}
