package io.kafkabench.worker.tally;

import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.Ledger;
import io.kafkabench.api.exchange.SequenceSet;
import io.kafkabench.worker.connect.Redaction;
import io.kafkabench.worker.payload.Stamp;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * One producer's accounts. {@link #issue} belongs to the sending thread and {@link #acknowledged} and {@link #stalled} to whichever one
 * thread hears Kafka's answers; the rest is thread-safe. A run of records is given by its first due time and their spacing.
 */
public final class ProducerTally {
    private static final int MAX_CAUSES = 10;
    private static final int MAX_MESSAGE = 200;

    final Latencies fromDue = new Latencies();
    final Latencies fromSend = new Latencies();
    final Latencies commits = new Latencies();

    /** Of records that got no answer, which are recorded under this object's lock. */
    final Latencies waitedFromDue = new Latencies();

    final Latencies waitedFromSend = new Latencies();
    final Counter issued = new Counter();
    final Counter completed = new Counter();
    final Counter due = new Counter();
    final Counter inWindow = new Counter();

    private final long windowEnd;
    private final long[] sequences;
    private final SequenceSet[] acknowledged;
    private final long[] ends;
    private final long[] lastAnswer;
    private final AtomicLong longestStall = new AtomicLong();
    private final AtomicLong lastAcknowledgement = new AtomicLong();
    private final AtomicLong failedEver = new AtomicLong();
    private final Map<String, Figures.Failure> failures = new TreeMap<>();
    private int spareRanges;
    private long longestWait;
    private long unsent;

    public ProducerTally(int partitions, long windowEnd, int spareRanges) {
        this.windowEnd = windowEnd;
        this.spareRanges = spareRanges;
        this.sequences = new long[partitions];
        this.acknowledged = Stream.generate(SequenceSet::new).limit(partitions).toArray(SequenceSet[]::new);
        this.ends = new long[partitions];
        this.lastAnswer = new long[partitions];
        Arrays.fill(lastAnswer, Long.MIN_VALUE);
    }

    /** True for a record that enters the books: one of the window or of a backlog. */
    public static boolean booked(long dueTime) {
        return dueTime >= 0 || dueTime == Stamp.BACKLOG;
    }

    /** Counts records as sent, and returns the sequence number of the first. Those of the warm-up are not numbered. */
    public long issue(int partition, long dueTime, int records, long bytes) {
        issued.add(records, bytes);
        long first = sequences[partition];
        if (booked(dueTime)) {
            sequences[partition] += records;
        }
        return first;
    }

    /** {@code end} is the offset after the last record, or 0 if Kafka does not say. */
    public void acknowledged(
            int partition,
            long sequence,
            int records,
            long bytes,
            long dueTime,
            double spacing,
            long sentAt,
            long now,
            long end) {
        ends[partition] = Math.max(ends[partition], end);
        if (booked(dueTime)) {
            book(acknowledged[partition], sequence, records);
        }
        if (dueTime >= 0) {
            fromDue.recordSpread(now - dueTime, spacing, records);
            fromSend.record(now - sentAt, records);
            due.add(records, bytes);
        }
        stalled(Math.max(sentAt, lastAnswer[partition]), now);
        lastAnswer[partition] = now;
        if (now >= 0 && now < windowEnd) {
            inWindow.add(records, bytes);
        }
        lastAcknowledgement.setRelease(now);
        completed.add(records, bytes);
    }

    private void book(SequenceSet set, long sequence, int records) {
        int ranges = Math.max(1, set.ranges());
        set.addRun(sequence, records, spareRanges > 0);
        spareRanges -= set.ranges() - ranges;
    }

    /** Kafka owed an answer for all this time. Only the part after the window opened counts, whichever record was waiting. */
    public void stalled(long since, long now) {
        if (now - Math.max(0, since) > longestStall.getPlain()) {
            longestStall.setRelease(now - Math.max(0, since));
        }
    }

    public void committed(long nanos) {
        commits.record(nanos, 1);
    }

    /** A send that was refused says nothing about latency. One that was never answered enters it with the time that it waited. */
    public synchronized void failed(
            int partition,
            int records,
            long dueTime,
            double spacing,
            long sentAt,
            long now,
            String cause,
            String message,
            boolean unanswered) {
        if (booked(dueTime)) {
            String words = Redaction.scrub(message);
            failures.merge(
                    failures.size() < MAX_CAUSES || failures.containsKey(cause) ? cause : "Other",
                    new Figures.Failure(records, words.substring(0, Math.min(words.length(), MAX_MESSAGE))),
                    (a, b) -> new Figures.Failure(a.records() + b.records(), a.message()));
        }
        if (dueTime >= 0 && unanswered) {
            waitedFromDue.recordSpread(now - dueTime, spacing, records);
            waitedFromSend.record(now - sentAt, records);
        }
        if (unanswered) {
            longestWait = Math.max(longestWait, now - Math.max(0, Math.max(sentAt, lastAnswer[partition])));
        }
        failedEver.addAndGet(records);
    }

    public synchronized void neverSent(long records, long firstDue, double spacing, long now) {
        unsent += records;
        waitedFromDue.recordSpread(now - firstDue, spacing, records);
    }

    public long issuedRecords() {
        return issued.records();
    }

    public long issuedBytes() {
        return issued.count().bytes();
    }

    public long failedEver() {
        return failedEver.get();
    }

    public long unanswered() {
        return issued.records() - completed.records() - failedEver.get();
    }

    public long lastAcknowledgement() {
        return lastAcknowledgement.getAcquire();
    }

    synchronized long longestStall() {
        return Math.max(longestStall.getAcquire(), longestWait);
    }

    synchronized long unsent() {
        return unsent;
    }

    synchronized Map<String, Figures.Failure> failures() {
        return Map.copyOf(failures);
    }

    /** Only once every send has had its answer. */
    void addTo(Ledger ledger, int producer) {
        for (int partition = 0; partition < acknowledged.length; partition++) {
            if (acknowledged[partition].ranges() > 0) {
                ledger.stream(partition, producer).addAll(acknowledged[partition]);
            }
        }
    }

    long end(int partition) {
        return ends[partition];
    }
}
