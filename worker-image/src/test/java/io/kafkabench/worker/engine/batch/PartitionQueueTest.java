package io.kafkabench.worker.engine.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.worker.records.Payloads;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the idempotent sender's sequence numbers against a model of the rules that a broker applies. */
class PartitionQueueTest {
    private static final long PRODUCER = 7;
    private static final int MAX_IN_FLIGHT = 5;

    private static final Payloads PAYLOADS = Payloads.generate(
            new RecordPlan(
                    100, PayloadKind.Random, 100, null, KeyDistribution.None, 1, 0, null, null, null, null, null),
            1);

    private final PartitionQueue queue = new PartitionQueue();

    /** Accepts any sequence from a new producer, zero in a new epoch, and otherwise only the next. Ignores repeats. */
    private static final class Broker {
        final List<ProduceBatch> log = new ArrayList<>();
        private final Set<Integer> seen = new HashSet<>();
        private int epoch = -1;
        private int next;

        boolean accepts(ProduceBatch batch) {
            RecordBatch header = header(batch);
            if (header.producerEpoch() == epoch && seen.contains(header.baseSequence())) {
                return true;
            }
            if (epoch >= 0 && header.baseSequence() != (header.producerEpoch() == epoch ? next : 0)) {
                return false;
            }
            epoch = header.producerEpoch();
            next = header.lastSequence() + 1;
            seen.add(header.baseSequence());
            return log.add(batch);
        }
    }

    private static RecordBatch header(ProduceBatch batch) {
        return batch.records().batches().iterator().next();
    }

    private ProduceBatch enqueue(int records) {
        ProduceBatch batch =
                new ProduceBatch(ProduceBatch.HEADER_BYTES, new BatchSource(PAYLOADS, null, 0, 1, Compression.NONE));
        batch.open(0, 0);
        batch.count = records;
        queue.batches.add(batch);
        return batch;
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void everyBatchIsWrittenOnceAndInOrderWhateverRequestsAndResponsesAreLost(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<ProduceBatch> batches =
                random.ints(200, 1, 10).mapToObj(this::enqueue).toList();
        Broker broker = new Broker();
        int mostInFlight = 0;
        while (!queue.batches.isEmpty()) {
            List<ProduceBatch> inFlight = new ArrayList<>();
            while (inFlight.size() < MAX_IN_FLIGHT && queue.next(0) != null) {
                inFlight.add(queue.next(0));
                queue.send(queue.next(0), PRODUCER);
            }
            mostInFlight = Math.max(mostInFlight, inFlight.size());
            for (ProduceBatch batch : inFlight) {
                boolean acknowledged = random.nextInt(5) > 0 && broker.accepts(batch) && random.nextInt(5) > 0;
                queue.onResponse(batch);
                if (acknowledged) {
                    queue.accepted(batch);
                } else {
                    queue.retryAt(0);
                }
            }
        }
        assertThat(broker.log).isEqualTo(batches);
        assertThat(mostInFlight).isEqualTo(MAX_IN_FLIGHT);
    }

    @Test
    void aSecondBatchWaitsUntilTheFirstIsAccepted() {
        ProduceBatch first = enqueue(3);
        enqueue(2);
        queue.send(first, PRODUCER);
        assertThat(queue.next(0)).isNull();
    }

    @Test
    void afterAFailedBatchTheNumberingStartsAgainUnderANewEpoch() {
        ProduceBatch failed = enqueue(3);
        ProduceBatch next = enqueue(2);
        queue.send(failed, PRODUCER);
        queue.onResponse(failed);
        queue.batches.remove(failed);
        queue.restartNumbering();
        queue.send(next, PRODUCER);
        assertThat(header(next).producerId()).isEqualTo(PRODUCER);
        assertThat(header(next).producerEpoch()).isEqualTo((short) 1);
        assertThat(header(next).baseSequence()).isZero();
    }
}
