package io.kafkabench.worker.topics;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.runtime.Waiter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/** Reads the end offsets and records of a step's partitions, outside any group. A call blocks for seconds at most. */
public record LogInspector(Supplier<Admin> admin, ClientSettings settings, Workload workload, Partitions partitions) {
    private static final Duration RESPONSE_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration FETCH_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration STABLE_ENDS_TIMEOUT = Duration.ofSeconds(3);
    private static final int SAMPLED_RECORDS = 200;

    /** Returns the high watermarks by partition number, or empty unless Kafka returns all of them. */
    public Optional<Map<Integer, Long>> ends(Collection<Integer> numbers) {
        return ends(numbers, IsolationLevel.READ_UNCOMMITTED);
    }

    /** Returns true if every partition's high watermark is at least its offset in this list. */
    public boolean reaches(List<Long> offsets) {
        return ends(IntStream.range(0, offsets.size()).boxed().toList())
                .filter(ends -> ends.entrySet().stream().allMatch(end -> end.getValue() >= offsets.get(end.getKey())))
                .isPresent();
    }

    /** Works like {@link #ends}, but returns the last stable offsets if the consumers use {@code read_committed}. */
    public Optional<Map<Integer, Long>> readableEnds(Collection<Integer> numbers) {
        Object isolation = settings.consumer(workload, new ConsumerPlan.Member(0, 0), 1, partitions.count())
                .get("isolation.level");
        return ends(
                numbers,
                String.valueOf(isolation).strip().equals("read_committed")
                        ? IsolationLevel.READ_COMMITTED
                        : IsolationLevel.READ_UNCOMMITTED);
    }

    /** Returns the log start offsets by partition number, or none unless Kafka returns all of them. */
    public Map<Integer, Long> starts() {
        return offsets(
                        IntStream.range(0, partitions.count()).boxed().toList(),
                        OffsetSpec.earliest(),
                        IsolationLevel.READ_UNCOMMITTED)
                .orElse(Map.of());
    }

    /** Describes another producer's transaction that keeps consumers with {@code read_committed} from the end of a partition. */
    public Optional<String> openTransaction(Collection<Integer> numbers) {
        Map<Integer, Long> ends = ends(numbers).orElse(Map.of());
        return readableEnds(ends.keySet()).orElse(Map.of()).entrySet().stream()
                .filter(readable -> readable.getValue() < requireNonNull(ends.get(readable.getKey())))
                .flatMap(held -> {
                    TopicPartition partition = partitions.get(held.getKey());
                    Optional<String> id = transactionalId(partition, held.getValue());
                    return id.filter(known -> known.startsWith(
                                            workload.producers().transactionalIdStem()))
                                    .isPresent()
                            ? Stream.empty()
                            : Stream.of("A transaction"
                                    + id.map(known -> " of " + known).orElse("") + " has been open in " + partition
                                    + " since offset " + held.getValue());
                })
                .findFirst();
    }

    /** Returns empty if the user may not describe the producers or their transactions. */
    private Optional<String> transactionalId(TopicPartition partition, long firstOffset) {
        try {
            Set<Long> producers = Waiter.UNSTOPPABLE
                    .get(
                            admin.get().describeProducers(List.of(partition)).partitionResult(partition),
                            Waiter.in(RESPONSE_TIMEOUT))
                    .activeProducers()
                    .stream()
                    .filter(each -> each.currentTransactionStartOffset().equals(OptionalLong.of(firstOffset)))
                    .map(ProducerState::producerId)
                    .collect(Collectors.toSet());
            return producers.isEmpty()
                    ? Optional.empty()
                    : Waiter.UNSTOPPABLE
                            .get(
                                    admin.get()
                                            .listTransactions(
                                                    new ListTransactionsOptions().filterProducerIds(producers))
                                            .all(),
                                    Waiter.in(RESPONSE_TIMEOUT))
                            .stream()
                            .map(TransactionListing::transactionalId)
                            .findFirst();
        } catch (KafkaException e) {
            return Optional.empty();
        }
    }

    private Optional<Map<Integer, Long>> ends(Collection<Integer> numbers, IsolationLevel isolation) {
        return offsets(numbers, OffsetSpec.latest(), isolation);
    }

    private Optional<Map<Integer, Long>> offsets(
            Collection<Integer> numbers, OffsetSpec which, IsolationLevel isolation) {
        if (numbers.isEmpty()) {
            return Optional.of(Map.of());
        }
        ListOffsetsOptions options = new ListOffsetsOptions(isolation).timeoutMs((int) RESPONSE_TIMEOUT.toMillis());
        try {
            var ends = Waiter.UNSTOPPABLE.get(
                    admin.get()
                            .listOffsets(
                                    numbers.stream().collect(Collectors.toMap(partitions::get, number -> which)),
                                    options)
                            .all(),
                    Waiter.in(RESPONSE_TIMEOUT));
            return Optional.of(numbers.stream()
                    .collect(Collectors.toMap(
                            number -> number,
                            number -> requireNonNull(ends.get(partitions.get(number)))
                                    .offset())));
        } catch (KafkaException e) {
            return Optional.empty();
        }
    }

    /** Returns the end offsets once they stop changing, the only sign that records sent with acks=0 have arrived. */
    public Optional<List<Long>> endsOnceStable() {
        List<Integer> all = IntStream.range(0, partitions.count()).boxed().toList();
        Optional<List<Long>> before;
        Optional<List<Long>> after = Optional.empty();
        long deadline = Waiter.in(STABLE_ENDS_TIMEOUT);
        do {
            Waiter.UNSTOPPABLE.pause(Duration.ofMillis(250));
            before = after;
            after = ends(all).map(ends -> List.copyOf(new TreeMap<>(ends).values()));
        } while (!after.equals(before) && System.nanoTime() - deadline < 0);
        return after;
    }

    /**
     * Returns the partitions whose leader holds nothing beyond these ends, not even records that await replication. It
     * fetches just past each end, which is out of range for those partitions and returns nothing for the others.
     */
    public Set<Integer> endingAt(Map<Integer, Long> ends) {
        Set<Integer> settled = new HashSet<>();
        if (!ends.isEmpty()) {
            inspect(consumer -> {
                consumer.assign(ends.keySet().stream().map(partitions::get).toList());
                ends.forEach((number, end) -> consumer.seek(partitions.get(number), end + 1));
                long deadline = Waiter.in(FETCH_TIMEOUT);
                while (consumer.paused().size() < ends.size() && System.nanoTime() - deadline < 0) {
                    try {
                        consumer.pause(consumer.poll(Duration.ofMillis(100)).partitions());
                    } catch (OffsetOutOfRangeException e) {
                        consumer.pause(e.partitions());
                        e.partitions().forEach(partition -> settled.add(partitions.number(partition)));
                    }
                }
            });
        }
        // Retention can also put an offset out of range, but in that case the end has moved.
        Map<Integer, Long> after = settled.isEmpty() ? Map.of() : ends(settled).orElse(Map.of());
        settled.removeIf(number -> !Objects.equals(after.get(number), ends.get(number)));
        return settled;
    }

    /** Returns the size of the largest of the topics' first records, or 0 if they have none. */
    public int largestOfFirstRecords() {
        AtomicInteger largest = new AtomicInteger();
        inspect(consumer -> {
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions.all(), RESPONSE_TIMEOUT);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions.all(), RESPONSE_TIMEOUT);
            List<TopicPartition> filled = partitions.all().stream()
                    .filter(each -> !Objects.equals(starts.get(each), ends.get(each)))
                    .toList();
            consumer.assign(filled);
            consumer.seekToBeginning(filled);
            long held = filled.stream()
                    .mapToLong(each -> requireNonNull(ends.get(each)) - requireNonNull(starts.get(each)))
                    .sum();
            long deadline = Waiter.in(FETCH_TIMEOUT);
            for (long read = 0; read < Math.min(held, SAMPLED_RECORDS) && System.nanoTime() - deadline < 0; ) {
                for (var record : consumer.poll(Duration.ofMillis(100))) {
                    largest.accumulateAndGet(record.serializedValueSize(), Math::max);
                    read++;
                }
            }
        });
        return largest.get();
    }

    /** Uses a temporary consumer, and only logs a failure. The step's own consumers will report a lasting fault. */
    private void inspect(Consumer<KafkaConsumer<ByteBuffer, ByteBuffer>> use) {
        try {
            KafkaConsumer<ByteBuffer, ByteBuffer> consumer = new KafkaConsumer<>(settings.inspector());
            try {
                use.accept(consumer);
            } finally {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
        } catch (KafkaException e) {
            LoggerFactory.getLogger(LogInspector.class).info("Could not inspect the log: {}", e.toString());
        }
    }
}
