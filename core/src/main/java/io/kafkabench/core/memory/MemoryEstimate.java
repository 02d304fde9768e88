package io.kafkabench.core.memory;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.DeliveryTracking;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.ResourceEstimate;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.util.Map;

/** Estimates the most memory that one worker's clients hold during a step, on the heap and outside it. */
public record MemoryEstimate(long heapBytes, long directBytes) {
    /** A collection copies what is in flight. With this many times as much room, collections are rare and promote nothing. */
    static final int SPARE_PER_BYTE_IN_FLIGHT = 6;

    static final long MAX_SPARE_HEAP = 1024 * ByteSizes.MIB;

    /** With less, a collection comes so often that it takes a fifth of a flat-out producer's time, even with few records in flight. */
    private static final long MIN_FLAT_OUT_SPARE_HEAP = 512 * ByteSizes.MIB;

    /** From about this rate on one worker, a producer's buffer is likely to fill. */
    private static final double HEAVY_RECORDS_PER_SECOND = 200_000;

    private static final long BASE_HEAP = 96 * ByteSizes.MIB;
    private static final long UNBOUNDED = 1L << 50;

    /** A record that is alone in its batch has this much around it. */
    private static final int FRAMING_BYTES = 100;

    private static final int BATCHES_IN_FLIGHT = 7;
    private static final long BASE_DIRECT = 16 * ByteSizes.MIB;
    private static final long HEAP_PER_CLIENT = 2 * ByteSizes.MIB;
    private static final long HEAP_PER_CONNECTION = 6 * 1024;

    /** TLS keeps three buffers of 16 KiB, and its session. */
    private static final long HEAP_PER_TLS_CONNECTION = 96 * 1024;

    /** This covers the sequence numbers of a pair of producer and partition, and that producer's metadata of the partition. */
    private static final long HEAP_PER_PAIR = 500;

    /** Each client keeps a latency histogram for each phase. */
    private static final long HEAP_PER_PHASE = 256 * 1024;

    /** The Kafka client and our callback keep this much per unacknowledged record, in addition to the buffer. */
    private static final long HEAP_PER_RECORD = 200;

    /** A consumer has one fetch in flight per broker, and the number of brokers is not known in advance. */
    private static final int ASSUMED_BROKERS = 3;

    /** Records of unknown size are assumed to be as large as Kafka's default limit. */
    private static final int ASSUMED_RECORD_BYTES = 1 << 20;

    /** A search overloads the cluster, whatever the rate of this step. */
    public static RunPlan.Memory of(StepPlan plan, int workers, Connection connection) {
        MemoryEstimate needed = plan.workloads().stream()
                .map(workload -> of(workload, plan.writerOf(workload), workers, connection))
                .reduce(new MemoryEstimate(BASE_HEAP, BASE_DIRECT), (sum, each) -> sum.plus(1, each));
        long inFlight = plan.workloads().stream()
                .filter(each -> each.engine() == EngineKind.Client && (each.searched() || isHeavy(each, workers)))
                .mapToLong(each -> new ResourceEstimate(each, workers).producersPerWorker()
                        * inFlightBytes(each, ClientConfig.of(each.producers().config(), connection)))
                .sum();
        boolean flatOut = plan.workloads().stream().allMatch(Workload::isFlatOut);
        long spare =
                Math.max(flatOut && inFlight > 0 ? MIN_FLAT_OUT_SPARE_HEAP : 0, SPARE_PER_BYTE_IN_FLIGHT * inFlight);
        return new RunPlan.Memory(
                needed.heapBytes
                        + youngGenerationBeside(plan)
                        + plan.connections().mostPerWorker(workers)
                                * (ClientConfig.of(Map.of(), connection).knows("security.protocol")
                                                && connection.tls() == null
                                                && !connection
                                                        .config()
                                                        .getOrDefault("security.protocol", "")
                                                        .contains("SSL")
                                        ? HEAP_PER_CONNECTION
                                        : HEAP_PER_TLS_CONNECTION),
                needed.directBytes,
                Math.min(MAX_SPARE_HEAP, spare),
                flatOut);
    }

    /** A pool is a few large arrays, which the serial and parallel collectors can keep only in two thirds of the heap. */
    private static long youngGenerationBeside(StepPlan plan) {
        long pools = plan.workloads().stream()
                .filter(Workload::hasProducers)
                .mapToLong(each -> pool(each))
                .sum();
        return Math.max(0, pools - BASE_HEAP) / 2;
    }

    private static boolean isHeavy(Workload workload, int workers) {
        return workload.backlog() != null
                || workload.timeline().spans().stream()
                        .anyMatch(span -> span.rate() == null
                                || Math.max(span.rate(), requireNonNullElse(span.rampTo(), 0.0)) / workers
                                        >= HEAVY_RECORDS_PER_SECOND);
    }

    /** Returns the heap that a producer with a full buffer holds for its records, besides the buffer. */
    private static long inFlightBytes(Workload workload, ClientConfig config) {
        return HEAP_PER_RECORD
                * ClientConfig.maxUnacknowledged(
                        config.bufferMemory(), (int) workload.records().meanBytes(), config.compresses());
    }

    private static MemoryEstimate of(Workload workload, Workload writer, int workers, Connection connection) {
        int partitions = new ResourceEstimate(writer, workers).partitions();
        ResourceEstimate estimate = new ResourceEstimate(workload, workers);
        long clientHeap =
                HEAP_PER_CLIENT + HEAP_PER_PHASE * (workload.timeline().spans().size() - 1);
        MemoryEstimate client = new MemoryEstimate(clientHeap, 0);
        return new MemoryEstimate(workload.hasProducers() ? pool(workload) : 0, 0)
                .plus(DeliveryTracking.extraPairs(workload, workers, partitions), new MemoryEstimate(HEAP_PER_PAIR, 0))
                .plus(estimate.producersPerWorker() + estimate.consumersPerWorker(), client)
                .plus(
                        estimate.producersPerWorker(),
                        producer(workload, ClientConfig.of(workload.producers().config(), connection), partitions))
                .plus(
                        estimate.consumersPerWorker(),
                        consumer(
                                workload,
                                ClientConfig.of(workload.consumers().config(), connection),
                                ClientConfig.of(writer.producers().config(), connection),
                                estimate.perConsumer(partitions),
                                mostBytes(writer)));
    }

    /** A pool whose size is not known in advance grows by copying. Each key has a hash of four bytes. */
    private static long pool(Workload workload) {
        RecordPlan records = workload.records();
        return (records.sizes() == null
                                ? Math.min(records.poolBytes(), mostBytes(workload) + records.size())
                                : records.poolBytes())
                        * (records.avro() != null || records.sample() != null ? 2 : 1)
                + (records.sizes() == null ? 0 : records.poolBytes() / 4)
                + (records.headers() == null ? 0 : RecordPlan.HEADER_POOL_BYTES)
                + (records.keyBytes() == 0 ? 0 : (records.keyBytes() + 4L) * records.keyCount());
    }

    /** Returns the size of the largest record, with its key and headers. */
    private static int largest(RecordPlan records) {
        return records.largestValue() + requireNonNullElse(records.keySize(), 0) + records.headerBytes();
    }

    /** Returns the most that a workload can write, with Kafka's framing. No outage or lag can make a client hold more than that. */
    private static long mostBytes(Workload workload) {
        return !workload.hasProducers()
                        || workload.searched()
                        || !workload.topics().owned()
                        || !workload.records().sizesKnown()
                        || !(workload.end() instanceof WindowEnd.TimedLoad)
                ? UNBOUNDED
                : (long) Math.min(
                        UNBOUNDED,
                        new ResourceEstimate(workload, 1).records() * (largest(workload.records()) + FRAMING_BYTES));
    }

    private static MemoryEstimate producer(Workload workload, ClientConfig config, int partitions) {
        int size = largest(workload.records());
        long batch = Math.max(size, config.batchSize());
        long most = mostBytes(workload);
        // A batch may be half empty, and each partition may have some in flight that hold one record each.
        long buffer = Math.min(config.bufferMemory(), 2 * most + BATCHES_IN_FLIGHT * batch * partitions);
        long records = Math.min(inFlightBytes(workload, config), HEAP_PER_RECORD * (most / (size + FRAMING_BYTES) + 1));
        // The JDK copies a heap buffer to a direct one to write it. The Batch engine's buffer is direct already.
        long request = 2 * Math.max(size, Math.min(config.maxRequestSize(), buffer));
        return workload.engine() == EngineKind.Client
                ? new MemoryEstimate(buffer + records + 2L * size, request)
                : new MemoryEstimate(
                        records / 2 + 4 * batch + (config.compresses() ? config.bufferMemory() : 0),
                        Math.max(config.bufferMemory(), batch) + request);
    }

    private static MemoryEstimate consumer(
            Workload workload, ClientConfig config, ClientConfig producer, long partitions, long written) {
        boolean assumed = !workload.tracksRecords()
                || workload.isPipeline()
                || !workload.records().sizesKnown();
        int size = assumed ? ASSUMED_RECORD_BYTES : largest(workload.records());
        // A broker returns a whole batch even if that is more than the consumer asked for.
        long batch = Math.max(size, Math.min(producer.batchSize(), producer.maxRequestSize()));
        long perPartition = Math.max(batch, config.number("max.partition.fetch.bytes", ByteSizes.MIB));
        long response = Math.min(
                perPartition * partitions, Math.max(batch, config.number("fetch.max.bytes", 50 * ByteSizes.MIB)));
        long fetched = Math.min(perPartition * partitions, ASSUMED_BROKERS * response);
        if (!assumed && workload.engine() == EngineKind.Client) {
            response = Math.min(response, written);
            fetched = Math.min(fetched, written);
        }
        if (workload.engine() == EngineKind.Batch) {
            // The Batch engine decompresses a little at a time, and reads into direct buffers with 25% spare room.
            return new MemoryEstimate(4L * Math.max(size, ASSUMED_RECORD_BYTES), fetched * 5 / 2);
        }
        boolean decompresses = !workload.hasProducers()
                || producer.compresses()
                || !producer.knows("compression.type")
                || !workload.topics().owned()
                || workload.topics().config().containsKey("compression.type");
        long polled = size * config.number("max.poll.records", ClientConfig.defaultPollRecords(workload, size));
        polled = assumed ? Math.min(polled, Math.max(fetched, ClientConfig.BYTES_PER_POLL)) : polled;
        // The consumer holds the fetch that it is processing, and the next one.
        return new MemoryEstimate(2 * fetched + (decompresses ? polled * 3 / 2 : 0), response);
    }

    private MemoryEstimate plus(long count, MemoryEstimate each) {
        return new MemoryEstimate(heapBytes + count * each.heapBytes, directBytes + count * each.directBytes);
    }
}
