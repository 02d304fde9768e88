package io.kafkabench.worker.wire;

import io.kafkabench.worker.payload.Stamp;
import io.kafkabench.worker.tally.ConsumerTally;
import io.kafkabench.worker.tally.Latencies;

/** Gathers one producer's consecutive records whose latencies a histogram could not tell apart, so that they are booked at once. Not thread-safe. */
final class ReceivedRun {
    private final ConsumerTally tally;
    private int partition;
    private int producer;
    private long first;
    private long due;
    private long dueBefore;
    private long receivedAt;
    private int records;
    private long bytes;

    ReceivedRun(ConsumerTally tally) {
        this.tally = tally;
    }

    /** Call {@link #end} before the partition or the time changes. */
    void add(int from, Stamp stamp, int length, long now) {
        if (stamp.sequence() != first + records
                || stamp.producer() != producer
                || stamp.due() < due
                || stamp.due() >= dueBefore) {
            begin(from, stamp, now);
        }
        records++;
        bytes += length;
    }

    /** Records that are due from then on begin another run. */
    long dueBefore() {
        return dueBefore;
    }

    /** Adds records that the caller has seen to carry on the run. */
    void extend(int more, int length) {
        records += more;
        bytes += (long) more * length;
    }

    private void begin(int from, Stamp stamp, long now) {
        end();
        partition = from;
        producer = stamp.producer();
        first = stamp.sequence();
        due = stamp.due();
        // Records from before the window are booked by other rules, so none may share a run with a later one.
        dueBefore = due < 0 ? due + 1 : Math.min(due + Latencies.indistinctNanos(now - due), tally.nextPhaseAfter(due));
        receivedAt = now;
    }

    void end() {
        if (records > 0) {
            tally.received(partition, producer, first, records, bytes, due, receivedAt);
        }
        dueBefore = Long.MIN_VALUE;
        records = 0;
        bytes = 0;
    }
}
