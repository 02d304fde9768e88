package io.kafkabench.worker.engine.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.record.internal.SimpleRecord;

/** Splits a batch that Kafka refused as too large into two halves, which keep its producer ID and sequence numbers. */
final class BatchSplitter {
    private final ProduceBatch whole;
    private final RecordBatch sent;
    private final List<SimpleRecord> all = new ArrayList<>();

    private BatchSplitter(ProduceBatch whole) {
        this.whole = whole;
        this.sent = whole.records().batches().iterator().next();
        sent.forEach(record -> all.add(new SimpleRecord(0, record.key(), record.value(), record.headers())));
    }

    static List<ProduceBatch> halves(ProduceBatch whole) {
        BatchSplitter splitter = new BatchSplitter(whole);
        return List.of(splitter.part(0, whole.count / 2), splitter.part(whole.count / 2, whole.count));
    }

    private ProduceBatch part(int from, int to) {
        ProduceBatch part = new ProduceBatch(
                MemoryRecords.withRecords(
                                whole.source.compression, all.subList(from, to).toArray(SimpleRecord[]::new))
                        .buffer(),
                whole.source);
        part.partition = whole.partition;
        part.count = to - from;
        part.openedAt = whole.openedAt;
        part.failures = whole.failures;
        part.values = Arrays.copyOfRange(whole.values, from, to);
        int[] next = {0};
        whole.ranges.forEach((number, records, bytes, due, spacing, sentAt, sentSpacing) -> {
            int first = Math.max(from, next[0]);
            int last = Math.min(to, next[0] + records);
            if (first < last) {
                long valueBytes = Arrays.stream(whole.values, first, last)
                        .mapToLong(whole.source.payloads::bytes)
                        .sum();
                int skipped = first - next[0];
                part.ranges.add(
                        number + skipped,
                        last - first,
                        valueBytes,
                        due + (long) (skipped * spacing),
                        spacing,
                        sentAt + (long) (skipped * sentSpacing),
                        sentSpacing);
            }
            next[0] += records;
        });
        part.writeHeader(
                sent.producerId(),
                sent.producerEpoch(),
                sent.hasProducerId()
                        ? DefaultRecordBatch.incrementSequence(sent.baseSequence(), from)
                        : RecordBatch.NO_SEQUENCE);
        part.sequence = whole.sequence < 0 ? whole.sequence : part.sequence;
        return part;
    }
}
