package io.kafkabench.worker.engine.batch;

import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.worker.load.ClientGauges;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.load.RecordHandler;
import io.kafkabench.worker.load.RecordReader;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.stats.ConsumerStats;
import io.kafkabench.worker.topics.Partitions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.ClientResponse;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.message.FetchResponseData;
import org.apache.kafka.common.message.ListOffsetsRequestData;
import org.apache.kafka.common.network.NetworkReceive;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.requests.FetchRequest;
import org.apache.kafka.common.requests.FetchResponse;
import org.apache.kafka.common.requests.ListOffsetsRequest;
import org.apache.kafka.common.requests.ListOffsetsResponse;
import org.apache.kafka.common.requests.OffsetsForLeaderEpochResponse;

/** Fetches a fixed share of the partitions. It joins no consumer group, so it never rebalances or commits offsets. */
final class BatchReader implements RecordReader {
    private final Partitions partitions;
    private final RecordHandler handler;
    private final StepTime time;
    private final ConsumerStats stats;
    private final BrokerConnections network;
    private final MetadataCache leaders;
    private final BatchScanner scanner;
    private final ConsumerConfig config;
    private final int[] assigned;

    /** Partitions whose position is no longer in the log. */
    private final Set<Integer> outOfRange = new HashSet<>();

    private final Set<Node> busyLeaders = new HashSet<>();
    private final boolean[] fetching;
    private final TruncationCheck truncation;

    /** For each partition, the leader epoch that was sent with its in-flight request. */
    private final int[] requestEpochs;

    private final List<ClientResponse> responses = new ArrayList<>();
    private boolean joined;
    private int idlePartitions;
    private long retryAt;

    /** Rotates the partition order. Brokers fill a response in request order, so the last ones could starve. */
    private int rotation;

    BatchReader(LoadContext step, ConsumerPlan.Member member, RecordHandler handler) {
        this.config = new ConsumerConfig(step.settings()
                .consumer(
                        step.workload(),
                        member,
                        step.recordBytes(),
                        step.partitions().count()));
        this.partitions = step.partitions();
        this.handler = handler;
        this.time = step.time();
        this.stats = handler.stats();
        this.network = new BrokerConnections(config, 2, NetworkReceive.UNLIMITED);
        this.leaders = new MetadataCache(network, config, partitions);
        this.truncation = new TruncationCheck(partitions, leaders, stats);
        this.requestEpochs = new int[partitions.count()];
        this.scanner = new BatchScanner(handler, config.getBoolean(ConsumerConfig.CHECK_CRCS_CONFIG));
        this.assigned = IntStream.iterate(
                        member.index(),
                        partition -> partition < partitions.count(),
                        partition -> partition + step.workload().consumers().perGroup())
                .toArray();
        this.idlePartitions = assigned.length;
        this.fetching = new boolean[partitions.count()];
        Arrays.stream(assigned).forEach(partition -> stats.seek(partition, handler.resumeAt(partition)));
    }

    @Override
    public void poll(Duration timeout) {
        leaders.refresh();
        joined = joined
                || Arrays.stream(assigned)
                                .filter(partition -> leaders.ready(partition) == null)
                                .count()
                        == 0;
        if (idlePartitions > 0 && handler.isAccepting() && BrokerConnections.millis() >= retryAt) {
            sendRequests();
        }
        network.poll(Math.max(1, timeout.toMillis()));
        for (ClientResponse response : responses) {
            if (response.responseBody() instanceof FetchResponse fetched) {
                read(fetched);
            } else if (response.responseBody() instanceof ListOffsetsResponse earliest) {
                reset(earliest);
            } else if (response.responseBody() instanceof OffsetsForLeaderEpochResponse ends) {
                check(ends);
            } else {
                handleError(Errors.NETWORK_EXCEPTION, -1);
            }
        }
        responses.clear();
    }

    private void sendRequests() {
        Map<Node, List<Integer>> wanted = new HashMap<>();
        rotation++;
        for (int i = 0; i < assigned.length; i++) {
            int partition = assigned[Math.floorMod(i + rotation, assigned.length)];
            Node known = leaders.of(partition);
            if (!fetching[partition]
                    && !busyLeaders.contains(known)
                    && stats.position(partition) < handler.limit(partition)
                    && (wanted.containsKey(known) || leaders.ready(partition) != null)) {
                wanted.computeIfAbsent(known, unused -> new ArrayList<>()).add(partition);
            }
        }
        wanted.forEach((leader, numbers) -> {
            List<Integer> unchecked =
                    numbers.stream().filter(truncation::needed).toList();
            List<Integer> toReset =
                    numbers.stream().filter(outOfRange::contains).toList();
            numbers.forEach(partition -> requestEpochs[partition] = leaders.epoch(partition));
            busyLeaders.add(leader);
            numbers.forEach(partition -> fetching[partition] = true);
            idlePartitions -= numbers.size();
            network.send(
                    leader,
                    !unchecked.isEmpty()
                            ? truncation.request(unchecked)
                            : toReset.isEmpty() ? fetch(numbers) : earliest(toReset),
                    true,
                    response -> {
                        busyLeaders.remove(leader);
                        numbers.forEach(partition -> fetching[partition] = false);
                        idlePartitions += numbers.size();
                        responses.add(response);
                    });
        });
    }

    private FetchRequest.Builder fetch(List<Integer> numbers) {
        Map<TopicPartition, FetchRequest.PartitionData> from = new LinkedHashMap<>();
        for (int partition : numbers) {
            TopicPartition source = partitions.get(partition);
            from.put(
                    source,
                    new FetchRequest.PartitionData(
                            leaders.topicId(source.topic()),
                            stats.position(partition),
                            FetchRequest.INVALID_LOG_START_OFFSET,
                            config.getInt(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG),
                            // Without the epoch, a broker that has become a follower would go on serving the partition.
                            Optional.of(leaders.epoch(partition)).filter(epoch -> epoch >= 0)));
        }
        // Fetch versions after 12 identify topics only by ID, which an old cluster does not provide.
        short version = from.values().stream().anyMatch(data -> data.topicId.equals(Uuid.ZERO_UUID))
                ? 12
                : ApiKeys.FETCH.latestVersion();
        return FetchRequest.Builder.forConsumer(
                        version,
                        config.getInt(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG),
                        config.getInt(ConsumerConfig.FETCH_MIN_BYTES_CONFIG),
                        from)
                .setMaxBytes(config.getInt(ConsumerConfig.FETCH_MAX_BYTES_CONFIG));
    }

    private ListOffsetsRequest.Builder earliest(List<Integer> numbers) {
        return ListOffsetsRequest.Builder.forConsumer(false, IsolationLevel.READ_UNCOMMITTED)
                .setTargetTimes(ListOffsetsRequest.toListOffsetsTopics(numbers.stream()
                        .map(partitions::get)
                        .collect(Collectors.toMap(
                                source -> source,
                                source -> new ListOffsetsRequestData.ListOffsetsPartition()
                                        .setPartitionIndex(source.partition())
                                        .setTimestamp(ListOffsetsRequest.EARLIEST_TIMESTAMP)))));
    }

    private void read(FetchResponse fetched) {
        handleError(fetched.error(), -1);
        scanner.received(time.now());
        for (FetchResponseData.FetchableTopicResponse topic : fetched.data().responses()) {
            for (FetchResponseData.PartitionData data : topic.partitions()) {
                int partition = leaders.partition(topic.topic(), topic.topicId(), data.partitionIndex());
                if (handleError(Errors.forCode(data.errorCode()), partition) && handler.isAccepting()) {
                    scanner.scan(partition, (MemoryRecords) FetchResponse.recordsOrFail(data))
                            .ifPresent(epoch -> truncation.read(partition, epoch));
                }
            }
        }
    }

    private void reset(ListOffsetsResponse earliest) {
        earliest.topics()
                .forEach(topic -> topic.partitions().forEach(response -> {
                    int partition = partitions.number(new TopicPartition(topic.name(), response.partitionIndex()));
                    if (handleError(Errors.forCode(response.errorCode()), partition) && outOfRange.remove(partition)) {
                        handler.resetTo(partition, response.offset());
                        truncation.positionReset(partition);
                    }
                }));
    }

    private void check(OffsetsForLeaderEpochResponse ends) {
        ends.data()
                .topics()
                .forEach(topic -> topic.partitions().forEach(end -> {
                    int partition = partitions.number(new TopicPartition(topic.topic(), end.partition()));
                    if (handleError(Errors.forCode(end.errorCode()), partition)) {
                        outOfRange.remove(partition);
                        truncation.onResponse(partition, requestEpochs[partition], end);
                    }
                }));
    }

    /** Returns true if there was no error. Throws where KafkaConsumer would, and otherwise arranges a retry. */
    private boolean handleError(Errors error, int partition) {
        if (error == Errors.OFFSET_OUT_OF_RANGE) {
            outOfRange.add(partition);
        } else if (error == Errors.UNKNOWN_SERVER_ERROR
                || (error.exception() instanceof RetriableException && error != Errors.CORRUPT_MESSAGE)) {
            leaders.requestUpdate();
            retryAt = BrokerConnections.millis() + config.getLong(ConsumerConfig.RETRY_BACKOFF_MS_CONFIG);
        } else {
            error.maybeThrow();
        }
        return error == Errors.NONE;
    }

    @Override
    public boolean joined() {
        return joined;
    }

    @Override
    public int[] assigned() {
        return assigned;
    }

    @Override
    public void syncPositions() {
        // There is nothing to do, because the scanner already moves past transaction markers.
    }

    @Override
    public long rebalances() {
        return 0;
    }

    @Override
    public ClientGauges gauges() {
        return network.gauges(0, null, Map.of());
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
