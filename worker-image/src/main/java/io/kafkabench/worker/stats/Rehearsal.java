package io.kafkabench.worker.stats;

import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;

/**
 * Shows the JIT compiler how records of the window are counted, on statistics that are then thrown away. It would otherwise compile the code for
 * the warm-up's records alone, discard that code as the window opens, and take a core for a second to compile it again.
 */
public final class Rehearsal {
    /** The compiler takes note of a method's branches from a few hundred calls on, and settles on them after some thousands. */
    private static final int RECORDS = 3000;

    private static final int RECORDS_BETWEEN_PAUSES = 300;
    private static final long MILLI = 1_000_000;

    private Rehearsal() {}

    public static void run(Workload workload) {
        WorkerStats stats = new WorkerStats(workload, 1, 2, 0);
        ProducerStats producer = stats.newProducer(0);
        ConsumerStats consumer = stats.newConsumer(0, 1);
        for (int i = 0; i < RECORDS; i++) {
            if (i % RECORDS_BETWEEN_PAUSES == 0) {
                producer = new WorkerStats(workload, 1, 2, 0).newProducer(0);
                producer.brokers.setLeader(0, 0);
                Waiter.UNSTOPPABLE.pause(Duration.ofMillis(2));
            }
            long due = i % 3 == 0 ? -100 * MILLI : i * 1000L;
            long now = due + (1L << (i % 24));
            int records = 1 + i % 2 * 20;
            double spacing = i % 2 * 10_000;
            long sequence = producer.recordSent(0, due, records, records);
            producer.sentLate(records, due, spacing, now);
            producer.acknowledged(0, sequence, records, records, due, spacing, due, now, i);
            if (workload.tracksRecords()) {
                consumer.received(0, 0, consumer.due.records(), records, records, due, now);
            }
        }
    }
}
