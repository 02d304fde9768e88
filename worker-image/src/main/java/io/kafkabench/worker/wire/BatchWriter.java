package io.kafkabench.worker.wire;

import static java.util.Objects.requireNonNull;

import io.kafkabench.worker.clock.StepTime;
import io.kafkabench.worker.engine.ClientGauges;
import io.kafkabench.worker.engine.RecordWriter;
import io.kafkabench.worker.engine.StepContext;
import io.kafkabench.worker.payload.Payloads;
import io.kafkabench.worker.payload.Routing;
import io.kafkabench.worker.payload.Stamp;
import io.kafkabench.worker.tally.ProducerTally;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.record.internal.CompressionType;

/** A producer that fills whole batches. Its one thread also does the I/O, between writes and while it is idle. */
final class BatchWriter implements RecordWriter {
    private static final long MILLI = 1_000_000;
    private static final int MAX_RESPONSE_BYTES = 64 << 20;
    private static final int BLOCKED_WAIT_MS = 5;

    /** While an answer is awaited and the selector's milliseconds are too coarse, it is looked for this often. */
    private static final long GLANCE_NANOS = 200_000;

    private final StepTime time;
    private final ProducerTally tally;
    private final Routing routing;
    private final Network network;
    private final Shipping shipping;
    private final OutBatch.Source source;

    private final int capacity;
    private final long lingerNanos;
    private final ArrayDeque<OutBatch> free = new ArrayDeque<>();

    /** Each partition's batch that still takes records, oldest first. */
    private final Map<Integer, OutBatch> open = new LinkedHashMap<>();

    private long unallocated;
    private int partition = -1;
    private long pumpedAt;
    private volatile boolean abandoned;
    private volatile long waitedNanos;
    private final AtomicLong plainBytes = new AtomicLong();
    private final AtomicLong wireBytes = new AtomicLong();

    BatchWriter(StepContext step, int index, ProducerTally tally) {
        ProducerConfig config = new ProducerConfig(step.settings().producer(step.plan(), index));
        Payloads payloads = requireNonNull(step.payloads());
        int producers = step.plan().producers().count();
        this.time = step.time();
        this.tally = tally;
        this.routing = step.routing().apply(index);
        this.source = new OutBatch.Source(
                payloads, new Stamp(step.plan().tag(), producers), index, producers, Codecs.configured(config));
        int batchBytes = Math.min(
                config.getInt(ProducerConfig.BATCH_SIZE_CONFIG), config.getInt(ProducerConfig.MAX_REQUEST_SIZE_CONFIG));
        this.capacity = Math.max(batchBytes, OutBatch.HEADER_BYTES + OutBatch.MAX_RECORD_OVERHEAD + payloads.largest());
        this.unallocated = Math.max(1, config.getLong(ProducerConfig.BUFFER_MEMORY_CONFIG) / (capacity + 1024));
        this.lingerNanos = config.getLong(ProducerConfig.LINGER_MS_CONFIG) * MILLI;
        this.network = new Network(
                config, config.getInt(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION), MAX_RESPONSE_BYTES);
        this.shipping = new Shipping(step, config, network, tally, batch -> {
            if (batch.reusable()) {
                free.addLast(batch);
            }
        });
    }

    @Override
    public void connect() {
        while (!abandoned && !shipping.connected()) {
            shipping.pump(BLOCKED_WAIT_MS);
        }
    }

    @Override
    public int write(long due, double spacing, long count, long now) {
        if (partition < 0) {
            partition = routing.next(1, 1);
        }
        OutBatch batch = open.get(partition);
        if (batch == null) {
            if (abandoned
                    || (free.isEmpty() && unallocated == 0)
                    || (spacing == 0 && shipping.wellStocked(partition))) {
                awaitRoom(now);
                return 0;
            }
            unallocated -= free.isEmpty() ? 1 : 0;
            batch = free.isEmpty() ? new OutBatch(capacity, source) : free.removeLast();
            batch.open(partition, now);
            open.put(partition, batch);
        }
        int wanted = routing.keyed() ? 1 : (int) Math.min(count, Integer.MAX_VALUE);
        int taken = batch.append(wanted, shipping.batchLimit(), due, spacing, now, routing.key(), tally);
        if (taken < wanted) {
            seal(batch);
        }
        // A key that found its batch full waits for the next.
        if (routing.keyed() && taken == 1) {
            partition = -1;
        }
        if (now - pumpedAt >= MILLI || now < pumpedAt) {
            pump(now, 0);
        }
        return taken;
    }

    private void awaitRoom(long now) {
        if (!shipping.busy()) {
            List.copyOf(open.values()).forEach(this::seal);
        }
        pump(now, BLOCKED_WAIT_MS);
        waitedNanos = waitedNanos + time.now() - now;
    }

    @Override
    public void idle(long nanos) {
        long now = time.now();
        long wait = Math.min(nanos, sealLingering(now));
        if (wait >= MILLI) {
            pump(now, wait / MILLI);
            return;
        } else if (shipping.busy() && now - pumpedAt >= GLANCE_NANOS / 2) {
            pump(now, 0);
        }
        LockSupport.parkNanos(Math.min(wait - (time.now() - now), shipping.busy() ? GLANCE_NANOS : wait));
    }

    private void pump(long now, long timeoutMs) {
        sealLingering(now);
        if (abandoned) {
            LockSupport.parkNanos(MILLI);
        } else {
            shipping.pump(timeoutMs);
        }
        pumpedAt = timeoutMs == 0 ? now : time.now();
    }

    /** Returns the time until the next is due. A batch that could not be sent yet anyway goes on filling, as it does in Kafka's producer. */
    private long sealLingering(long now) {
        for (Iterator<OutBatch> oldest = open.values().iterator(); oldest.hasNext(); ) {
            OutBatch batch = oldest.next();
            if (now - batch.openedAt < lingerNanos) {
                return batch.openedAt + lingerNanos - now;
            }
            if (shipping.unsent(batch.partition) == 0) {
                oldest.remove();
                ship(batch);
            }
        }
        return open.isEmpty() ? Long.MAX_VALUE : MILLI;
    }

    private void seal(OutBatch batch) {
        open.remove(batch.partition);
        ship(batch);
    }

    private void ship(OutBatch batch) {
        // Records with no key move on with each batch.
        if (!routing.keyed()) {
            partition = -1;
        }
        batch.seal();
        plainBytes.addAndGet(batch.plainBytes());
        wireBytes.addAndGet(batch.wireBytes());
        shipping.add(batch);
    }

    @Override
    public void flush() {
        List.copyOf(open.values()).forEach(this::seal);
        while (!abandoned && tally.unanswered() > 0) {
            shipping.pump(BLOCKED_WAIT_MS);
        }
        if (abandoned) {
            shipping.abandon();
        }
    }

    @Override
    public void abandon() {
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
                                : (double) plainBytes.get() / wireBytes.get());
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
