package io.kafkabench.worker.engine.batch;

import static java.util.Objects.requireNonNull;

import io.kafkabench.worker.load.ClientGauges;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.load.RecordWriter;
import io.kafkabench.worker.records.Partitioner;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.stats.ProducerStats;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;

/** Produces records by filling whole batches. The same thread does the I/O, between writes and while it is idle. */
final class BatchWriter implements RecordWriter {
    private static final long MILLI = 1_000_000;
    private static final int MAX_RESPONSE_BYTES = 64 << 20;
    private static final int BLOCKED_WAIT_MS = 5;
    private static final long IDLE_POLL_NANOS = 10 * MILLI;

    /** The shortest and longest time between polls for a response, in waits shorter than the selector's resolution of one millisecond. */
    private static final long MIN_RESPONSE_POLL_NANOS = 25_000;

    private static final long MAX_RESPONSE_POLL_NANOS = 200_000;

    /** One call adds about this many records with keys, which at an Unlimited rate are all due at the same time. */
    private static final int KEYED_PER_CALL = 1024;

    private final StepTime time;
    private final ProducerStats stats;
    private final Partitioner partitioner;
    /** It is null unless the keys are generated. */
    private final @Nullable KeysByPartition keysByPartition;

    private final BrokerConnections network;
    private final BatchSender sender;
    private final BatchSource source;

    private final BatchAccumulator batches;

    /** No record takes more than this in a batch. */
    private final int largestRecord;

    private int partition = -1;
    private long polledAt;
    private volatile boolean abandoned;
    private volatile long waitedNanos;

    BatchWriter(LoadContext step, int index, ProducerStats stats) {
        ProducerConfig config = new ProducerConfig(step.settings().producer(step.workload(), index));
        Payloads payloads = requireNonNull(step.payloads());
        int producers = step.workload().producers().count();
        this.time = step.time();
        this.stats = stats;
        this.partitioner = step.partitioner(index);
        this.keysByPartition = partitioner.keyed() && !payloads.hasOwnKeys()
                ? new KeysByPartition(partitioner, step.partitions().count())
                : null;

        this.source = new BatchSource(
                payloads,
                new TrackingId(step.workload().tag(), producers),
                index,
                producers,
                Codecs.configured(config));
        this.largestRecord = ProduceBatch.largestRecord(payloads);
        this.network = new BrokerConnections(
                config, config.getInt(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION), MAX_RESPONSE_BYTES);
        this.batches = new BatchAccumulator(step, config, source, network, stats, this::sealed);
        this.sender = batches.sender;
    }

    /** Records without a key move to the next partition after each batch. */
    private void sealed() {
        if (!partitioner.keyed()) {
            partition = -1;
        }
    }

    @Override
    public void connect() {
        while (!abandoned && !sender.connected()) {
            sender.poll(BLOCKED_WAIT_MS);
        }
    }

    @Override
    public int write(long due, double spacing, long count, long now) {
        if (keysByPartition != null && spacing == 0) {
            return polled(writeByPartition(keysByPartition, due, count, now), now);
        }
        return polled(
                partitioner.keyed()
                        ? writeKeyed(due, spacing, count, now)
                        : writeUnkeyed(due, spacing, count, now, 0, now),
                now);
    }

    /** Records without a key go to one batch, which is sent once it is full or its {@code linger.ms} has passed. */
    @Override
    public long slack(long due, double spacing) {
        if (partitioner.keyed()) {
            return 0;
        }
        ProduceBatch batch = partition < 0 ? null : batches.openFor(partition);
        int fitting = (sender.batchLimit() - (batch == null ? ProduceBatch.HEADER_BYTES : batch.plainBytes()))
                / largestRecord;
        return Math.min((batch == null ? due : batch.openedAt) + batches.lingerNanos - due, (long) (fitting * spacing));
    }

    @Override
    public int writeDeferred(long due, double spacing, long count, long delay, long now) {
        return polled(writeUnkeyed(due, spacing, count, due + delay, spacing, now), now);
    }

    private int polled(int taken, long now) {
        if (now - polledAt >= MILLI || now < polledAt) {
            poll(now, 0);
        }
        return taken;
    }

    /** The first record counts as sent at {@code sentAt}, and the rest {@code sentSpacing} apart. */
    private int writeUnkeyed(long due, double spacing, long count, long sentAt, double sentSpacing, long now) {
        if (partition < 0) {
            partition = partitioner.nextInTurn();
        }
        ProduceBatch batch = batchToFill(partition, spacing, sentAt);
        if (batch == null) {
            awaitRoom(now);
            return 0;
        }
        int wanted = (int) Math.min(count, Integer.MAX_VALUE);
        int taken = batch.append(wanted, sender.batchLimit(), due, spacing, sentAt, sentSpacing, stats);
        if (taken < wanted) {
            batches.seal(batch);
        }
        return taken;
    }

    /** At an Unlimited rate, the order of the records matters only within each partition. */
    private int writeByPartition(KeysByPartition keys, long due, long count, long now) {
        int taken = 0;
        while (taken < Math.min(count, KEYED_PER_CALL)) {
            ProduceBatch batch = batchToFill(keys.partition(count - taken), 0, now);
            if (batch == null) {
                if (taken == 0) {
                    awaitRoom(now);
                }
                break;
            }
            int wanted = (int) Math.min(keys.left(), count - taken);
            int added = batch.append(wanted, sender.batchLimit(), keys, due, now, stats);
            taken += added;
            if (added < wanted) {
                batches.seal(batch);
                break;
            }
        }
        return taken;
    }

    /** A record that finds no room keeps its key and its partition for the next call. */
    private int writeKeyed(long due, double spacing, long count, long now) {
        int limit = sender.batchLimit();
        int most = (int) Math.min(count, KEYED_PER_CALL);
        for (int taken = 0; taken < most; taken++) {
            if (partition < 0) {
                partition = partitioner.next(source.next, limit);
            }
            ProduceBatch batch = batchToFill(partition, spacing, now);
            if (batch == null) {
                if (taken == 0) {
                    awaitRoom(now);
                }
                return taken;
            } else if (!batch.appendKeyed(
                    partitioner.key(), limit, spacing == 0 ? due : due + (long) (taken * spacing), now, stats)) {
                // Sealing can take a while, so the next record needs a new time of sending.
                batches.seal(batch);
                return taken;
            }
            partition = -1;
        }
        return most;
    }

    /** Returns the partition's open batch, or null if there is no room for one. */
    private @Nullable ProduceBatch batchToFill(int target, double spacing, long now) {
        ProduceBatch batch = batches.openFor(target);
        return batch != null || abandoned ? batch : batches.open(target, spacing == 0, now);
    }

    private void awaitRoom(long now) {
        if (!sender.busy()) {
            batches.sealAll();
        }
        poll(now, BLOCKED_WAIT_MS);
        waitedNanos = waitedNanos + time.now() - now;
    }

    @Override
    public void idle(long nanos) {
        long now = time.now();
        long wait = Math.min(nanos, batches.sealLingering(now));
        // A selector waits only for whole milliseconds. With nothing to send or receive, one sleep does instead of two.
        if (wait >= MILLI && (sender.busy() || now - polledAt >= IDLE_POLL_NANOS || now < polledAt)) {
            poll(now, wait / MILLI);
            return;
        } else if (sender.busy() && now - polledAt >= 2 * MIN_RESPONSE_POLL_NANOS) {
            poll(now, 0);
        }
        long polled = time.now();
        LockSupport.parkNanos(Math.min(wait - (polled - now), sender.busy() ? responsePollNanos(polled) : wait));
    }

    /** The time until the next poll adds to the latency, so it is kept to a small part of the time since the last request. */
    private long responsePollNanos(long now) {
        return Math.max(MIN_RESPONSE_POLL_NANOS, Math.min(MAX_RESPONSE_POLL_NANOS, (now - sender.requestedAt()) / 8));
    }

    private void poll(long now, long timeoutMs) {
        batches.sealLingering(now);
        if (abandoned) {
            LockSupport.parkNanos(MILLI);
        } else {
            sender.poll(timeoutMs);
        }
        polledAt = timeoutMs == 0 ? now : time.now();
    }

    @Override
    public void flush() {
        batches.sealAll();
        while (!abandoned && stats.pending() > 0) {
            sender.poll(BLOCKED_WAIT_MS);
        }
        if (abandoned) {
            sender.failPending();
        }
    }

    @Override
    public void failPending() {
        abandoned = true;
    }

    @Override
    public ClientGauges gauges() {
        return network.gauges(waitedNanos, batches.compressionRatio(), sender.totals());
    }

    @Override
    public void resetThrottleTime() {
        network.resetThrottleTime();
    }

    @Override
    public void close() {
        network.close();
    }
}
