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
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.record.internal.CompressionType;

/** Produces records by filling whole batches. The same thread does the I/O, between writes and while it is idle. */
final class BatchWriter implements RecordWriter {
    private static final long MILLI = 1_000_000;
    private static final int MAX_RESPONSE_BYTES = 64 << 20;
    private static final int BLOCKED_WAIT_MS = 5;

    /** How often to poll for a response during waits shorter than the selector's resolution of one millisecond. */
    private static final long RESPONSE_POLL_NANOS = 200_000;

    private final StepTime time;
    private final ProducerStats stats;
    private final Partitioner partitioner;
    private final BrokerConnections network;
    private final BatchSender sender;
    private final ProduceBatch.Source source;

    private final int capacity;
    private final long lingerNanos;
    private final ArrayDeque<ProduceBatch> free = new ArrayDeque<>();

    /** The batch that is still being filled for each partition, oldest first. */
    private final Map<Integer, ProduceBatch> open = new LinkedHashMap<>();

    private long unallocated;
    private int partition = -1;
    private long polledAt;
    private volatile boolean abandoned;
    private volatile long waitedNanos;
    private final AtomicLong plainBytes = new AtomicLong();
    private final AtomicLong wireBytes = new AtomicLong();

    BatchWriter(LoadContext step, int index, ProducerStats stats) {
        ProducerConfig config = new ProducerConfig(step.settings().producer(step.workload(), index));
        Payloads payloads = requireNonNull(step.payloads());
        int producers = step.workload().producers().count();
        this.time = step.time();
        this.stats = stats;
        this.partitioner = step.partitioner(index);
        this.source = new ProduceBatch.Source(
                payloads,
                new TrackingId(step.workload().tag(), producers),
                index,
                producers,
                Codecs.configured(config));
        int batchBytes = Math.min(
                config.getInt(ProducerConfig.BATCH_SIZE_CONFIG), config.getInt(ProducerConfig.MAX_REQUEST_SIZE_CONFIG));
        this.capacity =
                Math.max(batchBytes, ProduceBatch.HEADER_BYTES + ProduceBatch.MAX_RECORD_OVERHEAD + payloads.largest());
        this.unallocated = Math.max(1, config.getLong(ProducerConfig.BUFFER_MEMORY_CONFIG) / (capacity + 1024));
        this.lingerNanos = config.getLong(ProducerConfig.LINGER_MS_CONFIG) * MILLI;
        this.network = new BrokerConnections(
                config, config.getInt(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION), MAX_RESPONSE_BYTES);
        this.sender = new BatchSender(step, config, network, stats, batch -> {
            if (batch.reusable()) {
                free.addLast(batch);
            }
        });
    }

    @Override
    public void connect() {
        while (!abandoned && !sender.connected()) {
            sender.poll(BLOCKED_WAIT_MS);
        }
    }

    @Override
    public int write(long due, double spacing, long count, long now) {
        if (partition < 0) {
            partition = partitioner.next(1, 1);
        }
        ProduceBatch batch = open.get(partition);
        if (batch == null) {
            if (abandoned
                    || (free.isEmpty() && unallocated == 0)
                    || (spacing == 0 && sender.hasEnoughQueued(partition))) {
                awaitRoom(now);
                return 0;
            }
            unallocated -= free.isEmpty() ? 1 : 0;
            batch = free.isEmpty() ? new ProduceBatch(capacity, source) : free.removeLast();
            batch.open(partition, now);
            open.put(partition, batch);
        }
        int wanted = partitioner.keyed() ? 1 : (int) Math.min(count, Integer.MAX_VALUE);
        int taken = batch.append(wanted, sender.batchLimit(), due, spacing, now, partitioner.key(), stats);
        if (taken < wanted) {
            seal(batch);
        }
        // If the batch was full, keep the key and the partition, so that the record goes into the next batch.
        if (partitioner.keyed() && taken == 1) {
            partition = -1;
        }
        if (now - polledAt >= MILLI || now < polledAt) {
            poll(now, 0);
        }
        return taken;
    }

    private void awaitRoom(long now) {
        if (!sender.busy()) {
            List.copyOf(open.values()).forEach(this::seal);
        }
        poll(now, BLOCKED_WAIT_MS);
        waitedNanos = waitedNanos + time.now() - now;
    }

    @Override
    public void idle(long nanos) {
        long now = time.now();
        long wait = Math.min(nanos, sealLingering(now));
        if (wait >= MILLI) {
            poll(now, wait / MILLI);
            return;
        } else if (sender.busy() && now - polledAt >= RESPONSE_POLL_NANOS / 2) {
            poll(now, 0);
        }
        LockSupport.parkNanos(Math.min(wait - (time.now() - now), sender.busy() ? RESPONSE_POLL_NANOS : wait));
    }

    private void poll(long now, long timeoutMs) {
        sealLingering(now);
        if (abandoned) {
            LockSupport.parkNanos(MILLI);
        } else {
            sender.poll(timeoutMs);
        }
        polledAt = timeoutMs == 0 ? now : time.now();
    }

    /**
     * Seals the batches whose {@code linger.ms} has passed, and returns the nanoseconds until the next one's does. A
     * batch that could not be sent yet keeps filling, as it does in KafkaProducer.
     */
    private long sealLingering(long now) {
        for (Iterator<ProduceBatch> oldest = open.values().iterator(); oldest.hasNext(); ) {
            ProduceBatch batch = oldest.next();
            if (now - batch.openedAt < lingerNanos) {
                return batch.openedAt + lingerNanos - now;
            }
            if (sender.unsent(batch.partition) == 0) {
                oldest.remove();
                enqueue(batch);
            }
        }
        return open.isEmpty() ? Long.MAX_VALUE : MILLI;
    }

    private void seal(ProduceBatch batch) {
        open.remove(batch.partition);
        enqueue(batch);
    }

    private void enqueue(ProduceBatch batch) {
        // Records without a key move to the next partition after each batch.
        if (!partitioner.keyed()) {
            partition = -1;
        }
        batch.seal();
        plainBytes.addAndGet(batch.plainBytes());
        wireBytes.addAndGet(batch.wireBytes());
        sender.add(batch);
    }

    @Override
    public void flush() {
        List.copyOf(open.values()).forEach(this::seal);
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
        return network.gauges(
                waitedNanos,
                wireBytes.get() == 0
                        ? null
                        : source.compression.type() == CompressionType.NONE
                                ? 1.0
                                : (double) plainBytes.get() / wireBytes.get(),
                sender.totals());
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
