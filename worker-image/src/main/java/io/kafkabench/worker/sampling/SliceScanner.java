package io.kafkabench.worker.sampling;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.message.FetchResponseData;
import org.apache.kafka.common.message.FetchResponseData.AbortedTransaction;
import org.apache.kafka.common.record.internal.CompressionType;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.record.internal.Records;
import org.apache.kafka.common.record.internal.SimpleRecord;
import org.apache.kafka.common.requests.FetchResponse;

/** Reduces the fetched batches of one slice to a {@link SliceSample}. */
final class SliceScanner {
    private static final int TRIALS = 4;

    private final LogSlice slice;
    private final Queue<AbortedTransaction> abortsAhead =
            new PriorityQueue<>(Comparator.comparingLong(AbortedTransaction::firstOffset));
    private final Set<Long> aborting = new HashSet<>();
    private final Map<Long, Long> lastMarkerMs = new HashMap<>();
    private final List<SliceSample.Batch> batches = new ArrayList<>();
    private final List<SliceSample.Shape> shapes = new ArrayList<>();
    private final List<Long> markerGapsMs = new ArrayList<>();
    private long markers;
    private long aborted;

    private SliceScanner(LogSlice slice) {
        this.slice = slice;
    }

    /** The sample has no offsets if the response holds no whole batch. */
    static SliceSample scan(LogSlice slice, FetchResponseData.PartitionData data) {
        return new SliceScanner(slice).scan(data);
    }

    /** Returns the highest mean size of a stored record in any batch, including one that the fetch has cut short. */
    static long largestRecord(FetchResponseData.PartitionData data) {
        ByteBuffer bytes =
                ((MemoryRecords) FetchResponse.recordsOrFail(data)).buffer().slice();
        long largest = 0;
        for (long at = 0; at + DefaultRecordBatch.RECORD_BATCH_OVERHEAD <= bytes.limit(); ) {
            long size = Records.LOG_OVERHEAD + Integer.toUnsignedLong(bytes.getInt((int) at + Records.SIZE_OFFSET));
            largest = Math.max(
                    largest, size / Math.max(1, bytes.getInt((int) at + DefaultRecordBatch.RECORDS_COUNT_OFFSET)));
            at += size;
        }
        return largest;
    }

    private SliceSample scan(FetchResponseData.PartitionData data) {
        abortsAhead.addAll(requireNonNullElse(data.abortedTransactions(), List.of()));
        long reached = slice.from();
        for (RecordBatch batch : FetchResponse.recordsOrFail(data).batches()) {
            reached = Math.min(slice.to(), batch.nextOffset());
            if (batch.baseOffset() >= slice.to()) {
                break;
            }
            while (!abortsAhead.isEmpty() && abortsAhead.element().firstOffset() <= batch.lastOffset()) {
                aborting.add(abortsAhead.remove().producerId());
            }
            long inside = reached - Math.max(slice.from(), batch.baseOffset());
            if (batch.isControlBatch()) {
                endTransaction(batch);
            } else if (batch.isTransactional() && aborting.contains(batch.producerId())) {
                aborted += inside;
            } else {
                measure(batch, (double) inside / (batch.nextOffset() - batch.baseOffset()));
            }
        }
        return new SliceSample(slice, reached - slice.from(), markers, aborted, batches, shapes, markerGapsMs);
    }

    private void endTransaction(RecordBatch marker) {
        markers++;
        aborting.remove(marker.producerId());
        Long before = lastMarkerMs.put(marker.producerId(), marker.maxTimestamp());
        if (before != null) {
            markerGapsMs.add(marker.maxTimestamp() - before);
        }
    }

    private void measure(RecordBatch batch, double part) {
        boolean trial = !batch.isCompressed() && batches.size() < TRIALS;
        List<SimpleRecord> copies = new ArrayList<>();
        int plainBytes = DefaultRecordBatch.RECORD_BATCH_OVERHEAD;
        int count = 0;
        for (Record record : batch) {
            count++;
            plainBytes += record.sizeInBytes();
            if (record.offset() >= slice.from() && record.offset() < slice.to()) {
                shapes.add(shape(record));
            }
            if (trial) {
                copies.add(new SimpleRecord(0, record.key(), record.value(), record.headers()));
            }
        }
        if (count > 0) {
            batches.add(new SliceSample.Batch(
                    part,
                    batch.compressionType().name,
                    count,
                    batch.sizeInBytes(),
                    plainBytes,
                    trial ? trialBytes(copies) : -1,
                    batch.producerId(),
                    batch.isTransactional()));
        }
    }

    private static int trialBytes(List<SimpleRecord> records) {
        return MemoryRecords.withRecords(
                        Compression.of(CompressionType.forName(SliceSample.TRIAL_CODEC))
                                .build(),
                        records.toArray(SimpleRecord[]::new))
                .sizeInBytes();
    }

    private static SliceSample.Shape shape(Record record) {
        return new SliceSample.Shape(
                record.keySize(),
                record.hasKey() ? hash(record.key()) : 0,
                record.valueSize(),
                record.headers().length == 0
                        ? List.of()
                        : Arrays.stream(record.headers())
                                .map(SliceScanner::shape)
                                .toList());
    }

    private static SliceSample.HeaderShape shape(Header header) {
        byte[] value = requireNonNullElse(header.value(), new byte[0]);
        return new SliceSample.HeaderShape(header.key().getBytes(UTF_8).length, value.length, Arrays.hashCode(value));
    }

    /** This is FNV-1a. The buffer's own hash code collides too often on short binary keys to count them. */
    private static long hash(ByteBuffer key) {
        long hash = 0xcbf29ce484222325L;
        for (int i = key.position(); i < key.limit(); i++) {
            hash = (hash ^ (key.get(i) & 0xff)) * 0x100000001b3L;
        }
        return hash;
    }
}
