package io.kafkabench.worker.engine.client;

/**
 * Lets a producer's network thread run first when the two share a busy core. Otherwise a flat-out producer fills its
 * buffer however fast Kafka is, and the queued records add latency and go cold in the CPU's caches. Not thread-safe.
 */
final class SenderPriority {
    private static final int BACKLOG_BYTES = 1 << 20;
    private static final long MIN_TURN_NANOS = 100_000;

    private final double backlogRecords;
    private long nextYield = System.nanoTime();

    SenderPriority(double recordBytes) {
        this.backlogRecords = BACKLOG_BYTES / Math.max(1, recordBytes);
    }

    /**
     * Offers the core to other threads if this many records are a backlog, and returns true if it did. The caller then
     * keeps it for at least as long as it was away, so that a slow broker still gets a full buffer.
     */
    @SuppressWarnings("ThreadPriorityCheck")
    boolean yielded(long pendingRecords) {
        if (pendingRecords <= backlogRecords) {
            return false;
        }
        long before = System.nanoTime();
        if (before - nextYield < 0) {
            return false;
        }
        Thread.yield();
        long after = System.nanoTime();
        nextYield = after + Math.max(MIN_TURN_NANOS, after - before);
        return true;
    }
}
