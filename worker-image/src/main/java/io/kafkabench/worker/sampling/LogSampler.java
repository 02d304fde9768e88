package io.kafkabench.worker.sampling;

import io.kafkabench.worker.engine.batch.BrokerConnections;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.apache.kafka.clients.ClientResponse;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.message.FetchResponseData;
import org.apache.kafka.common.network.NetworkReceive;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.FetchRequest;
import org.apache.kafka.common.requests.FetchResponse;

/**
 * Reads slices of logs with raw fetches, which show the batches as they are stored. It sends no other request, so it
 * joins no group, commits nothing and creates no topic.
 */
public final class LogSampler {
    private static final int REQUEST_BYTES = 16 << 20;
    private static final int GROWTH = 8;
    private static final int LARGE_RECORDS_PER_SLICE = 8;

    private final BrokerConnections network;
    private final Map<Node, Queue<Attempt>> waiting = new HashMap<>();
    private final Set<Node> busy = new HashSet<>();
    private final List<Answer> answers = new ArrayList<>();
    private final Result result = new Result(new ArrayList<>(), new HashSet<>());

    /** A slice that could not be read in time has no sample. {@code forbidden} has the topics that may not be read. */
    public record Result(List<SliceSample> samples, Set<String> forbidden) {}

    private record Attempt(LogSlice slice, int maxBytes, IsolationLevel isolation) {}

    private record Answer(Node leader, Map<TopicPartition, Attempt> asked, ClientResponse response) {}

    private LogSampler(BrokerConnections network) {
        this.network = network;
    }

    /** Takes a consumer's settings. Throws {@code AuthenticationException}. */
    public static Result sample(Map<String, Object> settings, List<LogSlice> slices, Duration timeout) {
        try (var network = new BrokerConnections(new ConsumerConfig(settings), 1, NetworkReceive.UNLIMITED)) {
            return new LogSampler(network).read(slices, System.nanoTime() + timeout.toNanos());
        }
    }

    private Result read(List<LogSlice> slices, long deadline) {
        // Only a read_committed fetch says which transactions were aborted.
        slices.forEach(slice -> enqueue(new Attempt(slice, slice.maxBytes(), IsolationLevel.READ_COMMITTED)));
        while (!(waiting.isEmpty() && busy.isEmpty()) && System.nanoTime() - deadline < 0) {
            waiting.forEach((leader, attempts) -> {
                if (!busy.contains(leader) && network.ready(leader)) {
                    send(leader, take(attempts));
                }
            });
            waiting.values().removeIf(Queue::isEmpty);
            network.poll(50);
            answers.forEach(this::receive);
            answers.clear();
        }
        return result;
    }

    private void enqueue(Attempt attempt) {
        waiting.computeIfAbsent(attempt.slice().leader(), unused -> new ArrayDeque<>())
                .add(attempt);
    }

    /** Takes what fits one request, which names each partition once and has one isolation level. */
    private static Map<TopicPartition, Attempt> take(Queue<Attempt> attempts) {
        Map<TopicPartition, Attempt> taken = new LinkedHashMap<>();
        IsolationLevel isolation = attempts.element().isolation();
        long bytes = 0;
        for (Iterator<Attempt> each = attempts.iterator(); each.hasNext() && bytes < REQUEST_BYTES; ) {
            Attempt attempt = each.next();
            if (attempt.isolation() == isolation
                    && taken.putIfAbsent(attempt.slice().partition().topicPartition(), attempt) == null) {
                bytes += attempt.maxBytes();
                each.remove();
            }
        }
        return taken;
    }

    private void send(Node leader, Map<TopicPartition, Attempt> asked) {
        Map<TopicPartition, FetchRequest.PartitionData> from = new LinkedHashMap<>();
        asked.forEach((partition, attempt) -> from.put(
                partition,
                new FetchRequest.PartitionData(
                        attempt.slice().partition().topicId(),
                        attempt.slice().from(),
                        FetchRequest.INVALID_LOG_START_OFFSET,
                        attempt.maxBytes(),
                        // With no epoch, a broker that has since become a follower still answers.
                        Optional.empty())));
        // Fetch versions after 12 identify topics only by ID, which an old cluster does not provide.
        short version = from.values().stream().anyMatch(data -> data.topicId.equals(Uuid.ZERO_UUID))
                ? 12
                : ApiKeys.FETCH.latestVersion();
        busy.add(leader);
        network.send(
                leader,
                FetchRequest.Builder.forConsumer(version, 0, 0, from)
                        .isolationLevel(asked.values().iterator().next().isolation())
                        .setMaxBytes(2 * REQUEST_BYTES),
                true,
                response -> answers.add(new Answer(leader, asked, response)));
    }

    private void receive(Answer answer) {
        busy.remove(answer.leader());
        if (!(answer.response().responseBody() instanceof FetchResponse fetched)) {
            answer.asked().values().forEach(this::enqueue);
            return;
        }
        Map<Uuid, String> names = new HashMap<>();
        answer.asked()
                .forEach((partition, attempt) ->
                        names.put(attempt.slice().partition().topicId(), partition.topic()));
        fetched.responseData(names, answer.response().requestHeader().apiVersion())
                .forEach((partition, data) -> Optional.ofNullable(answer.asked().get(partition))
                        .ifPresent(attempt -> receive(attempt, data)));
    }

    private void receive(Attempt attempt, FetchResponseData.PartitionData data) {
        LogSlice slice = attempt.slice();
        Errors error = Errors.forCode(data.errorCode());
        if (error == Errors.TOPIC_AUTHORIZATION_FAILED) {
            result.forbidden().add(slice.partition().topic());
        }
        if (error != Errors.NONE) {
            return;
        }
        SliceSample sample;
        try {
            sample = SliceScanner.scan(slice, data);
        } catch (KafkaException corrupt) {
            // The caller reports the slices that have no sample.
            return;
        }
        boolean mayGrow = attempt.maxBytes() < REQUEST_BYTES;
        // A fetch that ends at a large record leaves it out, which skews the sizes unless several such records fit.
        boolean endsEarly = sample.offsets() < slice.to() - slice.from()
                && SliceScanner.largestRecord(data) > attempt.maxBytes() / LARGE_RECORDS_PER_SLICE;
        if (sample.offsets() > 0 && !(endsEarly && mayGrow)) {
            result.samples().add(sample);
        } else if (attempt.isolation() == IsolationLevel.READ_COMMITTED && data.lastStableOffset() <= slice.from()) {
            enqueue(new Attempt(slice, attempt.maxBytes(), IsolationLevel.READ_UNCOMMITTED));
        } else if (mayGrow) {
            // A broker exceeds the limit only for the first batch of a response, and returns nothing for other large
            // ones.
            enqueue(new Attempt(slice, Math.min(REQUEST_BYTES, attempt.maxBytes() * GROWTH), attempt.isolation()));
        }
    }
}
