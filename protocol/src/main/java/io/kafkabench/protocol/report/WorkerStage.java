package io.kafkabench.protocol.report;

/** Lists the stages of a worker in a step. A worker only moves down this list, and skips ahead if it is stopped. */
public enum WorkerStage {
    Connecting,
    /** Its clients are connected and its consumers have joined. A backlog is written once all workers are here. */
    Joined,
    Ready,
    /** Its consumers have read the records that were there when the window opened, in tests that end on that. */
    CaughtUp,
    /** Its producers have stopped, and are waiting for no more acknowledgements. */
    Produced,
    /** Its consumers have stopped, so that others may leave their groups. It holds its final report back for its last write of the step. */
    Drained,
    /** It has sent its final report, if it ever started measuring. */
    Finished,
    Closed,
    /** It has nothing more to do in this step. Worker 0 has deleted what it could. */
    Done;

    public boolean reached(WorkerStage stage) {
        return compareTo(stage) >= 0;
    }
}
