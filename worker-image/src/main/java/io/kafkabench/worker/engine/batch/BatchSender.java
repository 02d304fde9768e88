package io.kafkabench.worker.engine.batch;

import io.kafkabench.worker.load.ClientGauges;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.stats.ProducerStats;
import io.kafkabench.worker.stats.SendFailure;
import io.kafkabench.worker.topics.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.ClientResponse;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InvalidMetadataException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.message.ProduceRequestData;
import org.apache.kafka.common.message.ProduceResponseData;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.record.internal.CompressionType;
import org.apache.kafka.common.requests.ProduceRequest;
import org.apache.kafka.common.requests.ProduceResponse;
import org.jspecify.annotations.Nullable;

/** Sends one producer's sealed batches to their leaders, retries them, and counts the outcomes. Not thread-safe. */
final class BatchSender {
    /** Batches for this many requests are enough that the next request never waits for one. */
    private static final int REQUESTS_AHEAD = 2;

    private final BrokerConnections network;
    private final MetadataCache leaders;
    private final Partitions partitions;
    private final StepTime time;
    private final ProducerStats stats;
    private final Consumer<ProduceBatch> finished;
    private final PartitionQueue[] queues;

    /** The partitions that have a batch to send, longest waiting first. */
    private final Set<Integer> waiting = new LinkedHashSet<>();

    private final short acks;
    private final int maxRequestBytes;
    private final int requestTimeoutMs;
    private final int retries;
    private final long backoffMs;
    private final long deliveryTimeoutNanos;
    private final ProducerId producerId;
    private final AtomicLong batchesSent = new AtomicLong();
    private final AtomicLong requestsSent = new AtomicLong();
    private long expireAt;
    private long unsentBytes;
    private long requestedAt;

    /** The largest size of a batch before compression, in bytes. */
    private int batchLimit;

    BatchSender(
            LoadContext step,
            ProducerConfig config,
            BrokerConnections network,
            ProducerStats stats,
            Consumer<ProduceBatch> finished) {
        this.network = network;
        this.partitions = step.partitions();
        this.leaders = new MetadataCache(network, config, partitions);
        this.time = step.time();
        this.stats = stats;
        this.finished = finished;
        this.queues =
                Stream.generate(PartitionQueue::new).limit(partitions.count()).toArray(PartitionQueue[]::new);
        this.acks = Short.parseShort(config.getString(ProducerConfig.ACKS_CONFIG));
        this.producerId = new ProducerId(network, leaders, config);
        this.maxRequestBytes = config.getInt(ProducerConfig.MAX_REQUEST_SIZE_CONFIG);
        int brokerLimit = Math.min(maxRequestBytes, step.layout().maxMessageBytes());
        // A codec adds a little to records that it cannot compress.
        boolean compressed = Codecs.configured(config).type() != CompressionType.NONE;
        this.batchLimit = Math.min(
                config.getInt(ProducerConfig.BATCH_SIZE_CONFIG),
                compressed ? brokerLimit - brokerLimit / 32 - 64 : brokerLimit);
        this.requestTimeoutMs = config.getInt(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG);
        this.retries = config.getInt(ProducerConfig.RETRIES_CONFIG);
        this.backoffMs = config.getLong(ProducerConfig.RETRY_BACKOFF_MS_CONFIG);
        this.deliveryTimeoutNanos = config.getInt(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG) * 1_000_000L;
    }

    boolean connected() {
        return IntStream.range(0, queues.length)
                                .filter(partition -> leaders.ready(partition) == null)
                                .count()
                        == 0
                && !producerId.missing();
    }

    /** Any thread may call this. */
    Map<String, Double> totals() {
        return Map.of(
                ClientGauges.BATCHES, batchesSent.doubleValue(), ClientGauges.REQUESTS, requestsSent.doubleValue());
    }

    int batchLimit() {
        return batchLimit;
    }

    int unsent(int partition) {
        return queues[partition].unsent();
    }

    /** Returns true if another batch would add no speed, and only push the queued ones out of the CPU's caches. */
    boolean hasEnoughQueued(int partition) {
        return unsent(partition) >= REQUESTS_AHEAD
                || unsentBytes >= (long) REQUESTS_AHEAD * maxRequestBytes * leaders.brokerCount();
    }

    boolean busy() {
        return !waiting.isEmpty() || network.client().hasInFlightRequests();
    }

    /** Returns the time of the latest produce request. */
    long requestedAt() {
        return requestedAt;
    }

    void add(ProduceBatch batch) {
        queues[batch.partition].batches.addLast(batch);
        unsentBytes += batch.wireBytes();
        waiting.add(batch.partition);
        if (Math.min(batch.plainBytes(), batch.wireBytes()) > maxRequestBytes) {
            fail(
                    batch,
                    new RecordTooLargeException(
                            "A batch of " + batch.wireBytes() + " bytes is larger than max.request.size"));
        }
    }

    /** Sends the batches that are ready, and waits up to {@code timeoutMs} for responses. */
    void poll(long timeoutMs) {
        leaders.refresh();
        if (producerId.missing()) {
            producerId.request();
        } else {
            sendWaiting();
        }
        network.poll(timeoutMs);
        producerId.throwIfRefused();
        long now = time.now();
        if (BrokerConnections.millis() >= expireAt) {
            expireAt = BrokerConnections.millis() + backoffMs;
            waiting.stream()
                    .flatMap(partition -> queues[partition].batches.stream())
                    .filter(batch -> !batch.inFlight && now - batch.openedAt > deliveryTimeoutNanos)
                    .toList()
                    .forEach(batch -> fail(
                            batch, new TimeoutException("The batch was not delivered within delivery.timeout.ms")));
        }
    }

    private void sendWaiting() {
        Map<Node, List<ProduceBatch>> requests = new HashMap<>();
        Set<Node> closed = new HashSet<>();
        long nowMs = BrokerConnections.millis();
        for (int partition : waiting) {
            ProduceBatch batch = closed.contains(leaders.of(partition)) ? null : queues[partition].next(nowMs);
            Node leader = batch == null
                    ? null
                    : requests.containsKey(leaders.of(partition)) ? leaders.of(partition) : leaders.ready(partition);
            if (batch != null && leader != null) {
                List<ProduceBatch> request = requests.computeIfAbsent(leader, unused -> new ArrayList<>());
                if (request.isEmpty()
                        || request.stream().mapToLong(ProduceBatch::wireBytes).sum() + batch.wireBytes()
                                <= maxRequestBytes) {
                    request.add(batch);
                } else {
                    closed.add(leader);
                }
            } else if (batch != null && leaders.of(partition) != null) {
                closed.add(leaders.of(partition));
            }
        }
        if (requests.values().stream()
                .flatMap(List::stream)
                .anyMatch(batch -> queues[batch.partition].exhausted(producerId.value()))) {
            producerId.discard();
        } else {
            requests.forEach(this::send);
        }
    }

    private void send(Node leader, List<ProduceBatch> batches) {
        Map<String, ProduceRequestData.TopicProduceData> topics = new HashMap<>();
        for (ProduceBatch batch : batches) {
            PartitionQueue queue = queues[batch.partition];
            queue.send(batch, producerId.value());
            stats.brokers.setLeader(batch.partition, leader.id());
            unsentBytes -= batch.wireBytes();
            waiting.remove(batch.partition);
            if (queue.unsent() > 0) {
                waiting.add(batch.partition);
            }
            TopicPartition target = partitions.get(batch.partition);
            topics.computeIfAbsent(
                            target.topic(),
                            name -> new ProduceRequestData.TopicProduceData()
                                    .setName(name)
                                    .setTopicId(leaders.topicId(name)))
                    .partitionData()
                    .add(new ProduceRequestData.PartitionProduceData()
                            .setIndex(target.partition())
                            .setRecords(batch.records()));
        }
        batchesSent.addAndGet(batches.size());
        requestsSent.incrementAndGet();
        requestedAt = time.now();
        ProduceRequestData request = new ProduceRequestData()
                .setAcks(acks)
                .setTimeoutMs(requestTimeoutMs)
                .setTopicData(new ProduceRequestData.TopicProduceDataCollection(
                        topics.values().iterator()));
        network.send(leader, ProduceRequest.builder(request), acks != 0, response -> handleResponse(batches, response));
    }

    private void handleResponse(List<ProduceBatch> batches, ClientResponse response) {
        long now = time.now();
        Map<Integer, ProduceResponseData.PartitionProduceResponse> results = new HashMap<>();
        if (response.responseBody() instanceof ProduceResponse body) {
            if (now >= 0) {
                stats.brokers.throttled(Integer.parseInt(response.destination()), body.throttleTimeMs());
            }
            body.data()
                    .responses()
                    .forEach(topic -> topic.partitionResponses()
                            .forEach(result -> results.put(
                                    leaders.partition(topic.name(), topic.topicId(), result.index()), result)));
        }
        for (ProduceBatch batch : batches) {
            queues[batch.partition].onResponse(batch);
            ProduceResponseData.PartitionProduceResponse result = results.get(batch.partition);
            Errors error = result != null
                    ? Errors.forCode(result.errorCode())
                    : acks == 0 && !response.wasDisconnected()
                            ? Errors.NONE
                            : response.wasTimedOut() ? Errors.REQUEST_TIMED_OUT : Errors.NETWORK_EXCEPTION;
            if (error == Errors.NONE || error == Errors.DUPLICATE_SEQUENCE_NUMBER) {
                long end = result == null || result.baseOffset() < 0 ? 0 : result.baseOffset() + batch.count;
                batch.ranges.forEach(
                        (sequence, records, bytes, due, spacing, sentAt, sentSpacing) -> stats.acknowledged(
                                batch.partition,
                                sequence,
                                records,
                                bytes,
                                due,
                                spacing,
                                sentAt,
                                sentSpacing,
                                now,
                                end));
                queues[batch.partition].accepted(batch);
                finished.accept(batch);
            } else {
                refused(batch, error, result == null ? null : result.errorMessage());
            }
        }
    }

    private void refused(ProduceBatch batch, Errors error, @Nullable String message) {
        unsentBytes += batch.wireBytes();
        PartitionQueue queue = queues[batch.partition];
        if (error == Errors.MESSAGE_TOO_LARGE && batch.count > 1) {
            split(batch, queue);
            return;
        }
        boolean misnumbered = error == Errors.OUT_OF_ORDER_SEQUENCE_NUMBER
                || error == Errors.UNKNOWN_PRODUCER_ID
                || error == Errors.INVALID_PRODUCER_EPOCH;
        // Renumber only for the oldest batch. A sequence error is expected behind a batch that is being retried.
        if (misnumbered && queue.batches.peekFirst() == batch) {
            queue.restartNumbering();
        }
        if (error.exception() instanceof InvalidMetadataException || error == Errors.REQUEST_TIMED_OUT) {
            leaders.requestUpdate();
        }
        if (misnumbered || (error.exception() instanceof RetriableException && batch.failures++ < retries)) {
            queue.retryAt(BrokerConnections.millis() + backoffMs);
            waiting.add(batch.partition);
        } else {
            fail(batch, error.exception(message));
        }
    }

    /** Halves a batch that exceeds the topic's limit, and keeps later batches smaller so that each is sent once. */
    private void split(ProduceBatch batch, PartitionQueue queue) {
        List<ProduceBatch> halves = BatchSplitter.halves(batch);
        batchLimit = Math.min(batchLimit, batch.reusable() ? batch.plainBytes() / 2 : batchLimit);
        unsentBytes += halves.stream().mapToLong(ProduceBatch::wireBytes).sum() - batch.wireBytes();
        queue.replace(batch, halves);
        queue.retryAt(BrokerConnections.millis());
        waiting.add(batch.partition);
        finished.accept(batch);
    }

    private void fail(ProduceBatch batch, ApiException cause) {
        fail(batch, SendFailure.of(cause));
    }

    private void fail(ProduceBatch batch, SendFailure failure) {
        long now = time.now();
        batch.ranges.forEach((sequence, records, bytes, due, spacing, sentAt, sentSpacing) ->
                stats.failed(batch.partition, records, due, spacing, sentAt, now, failure));
        PartitionQueue queue = queues[batch.partition];
        queue.batches.remove(batch);
        unsentBytes -= batch.inFlight ? 0 : batch.wireBytes();
        if (batch.sequence >= 0) {
            queue.restartNumbering();
        }
        if (queue.unsent() <= 0) {
            waiting.remove(batch.partition);
        }
        finished.accept(batch);
    }

    /** Fails every batch that is queued or in flight. Do not poll again afterwards. */
    void failPending() {
        Arrays.stream(queues)
                .flatMap(queue -> queue.batches.stream())
                .toList()
                .forEach(batch -> fail(batch, SendFailure.UNANSWERED));
    }
}
