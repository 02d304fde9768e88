package io.kafkabench.worker.engine.batch;

import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.stats.ProducerStats;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.record.internal.CompressionType;
import org.jspecify.annotations.Nullable;

/** Holds the batches that one producer is filling, within its {@code buffer.memory}, and passes each on once it is full or has lingered. Not thread-safe. */
final class BatchAccumulator {
    private static final long MILLI = 1_000_000;

    final long lingerNanos;
    final BatchSender sender;
    private final BatchSource source;
    private final Runnable onSealed;
    private final int capacity;
    private final ArrayDeque<ProduceBatch> free = new ArrayDeque<>();

    /** The batches that are still being filled, oldest first, and the same by partition. */
    private final Set<ProduceBatch> open = new LinkedHashSet<>();

    private final @Nullable ProduceBatch[] openFor;
    private long unallocated;
    private final AtomicLong plainBytes = new AtomicLong();
    private final AtomicLong wireBytes = new AtomicLong();

    BatchAccumulator(
            LoadContext step,
            ProducerConfig config,
            BatchSource source,
            BrokerConnections network,
            ProducerStats stats,
            Runnable onSealed) {
        this.source = source;
        this.onSealed = onSealed;
        this.openFor = new ProduceBatch[step.partitions().count()];
        int batchBytes = Math.min(
                config.getInt(ProducerConfig.BATCH_SIZE_CONFIG), config.getInt(ProducerConfig.MAX_REQUEST_SIZE_CONFIG));
        this.capacity = Math.max(batchBytes, ProduceBatch.HEADER_BYTES + ProduceBatch.largestRecord(source.payloads));
        this.unallocated = Math.max(1, config.getLong(ProducerConfig.BUFFER_MEMORY_CONFIG) / (capacity + 1024));
        this.lingerNanos = config.getLong(ProducerConfig.LINGER_MS_CONFIG) * MILLI;
        this.sender = new BatchSender(step, config, network, stats, batch -> {
            if (batch.reusable()) {
                free.addLast(batch);
            }
        });
    }

    @Nullable
    ProduceBatch openFor(int partition) {
        return openFor[partition];
    }

    /** Opens a batch for a partition that has none, or returns null if there is no room. A producer that is {@code flatOut} queues only a few. */
    @Nullable
    ProduceBatch open(int partition, boolean flatOut, long now) {
        if ((free.isEmpty() && unallocated == 0) || (flatOut && sender.hasEnoughQueued(partition))) {
            return null;
        }
        unallocated -= free.isEmpty() ? 1 : 0;
        ProduceBatch batch = free.isEmpty() ? new ProduceBatch(capacity, source) : free.removeLast();
        batch.open(partition, now);
        open.add(batch);
        openFor[partition] = batch;
        return batch;
    }

    /** Seals the batches whose {@code linger.ms} has passed, and returns the nanoseconds until the next one's does. A batch that could not be sent yet keeps filling, as it does in KafkaProducer. */
    long sealLingering(long now) {
        for (Iterator<ProduceBatch> oldest = open.iterator(); oldest.hasNext(); ) {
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

    void sealAll() {
        List.copyOf(open).forEach(this::seal);
    }

    void seal(ProduceBatch batch) {
        open.remove(batch);
        enqueue(batch);
    }

    private void enqueue(ProduceBatch batch) {
        openFor[batch.partition] = null;
        onSealed.run();
        batch.seal();
        plainBytes.addAndGet(batch.plainBytes());
        wireBytes.addAndGet(batch.wireBytes());
        sender.add(batch);
    }

    /** Any thread may call this. It returns null before the first batch. */
    @Nullable
    Double compressionRatio() {
        return wireBytes.get() == 0
                ? null
                : source.compression.type() == CompressionType.NONE ? 1.0 : (double) plainBytes.get() / wireBytes.get();
    }
}
