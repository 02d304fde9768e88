package io.kafkabench.worker.engine.batch;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.records.Partitioner;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.topics.Partitions;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.record.internal.SimpleRecord;

/** Estimates a step's compression ratio by compressing full batches of its records, with their keys, headers and tracking IDs. */
public final class CompressionEstimate {
    private static final int BATCHES = 4;

    /**
     * The producer fills a batch until its compressed size reaches {@code batch.size}, so a first estimate of the ratio
     * decides how many records the measured batches hold. This caps that first estimate.
     */
    private static final int MAX_FILL = 16;

    private static final TrackingId TRACKING_ID = new TrackingId(0x5eedbeef, 1);
    private static final Partitions ONE_PARTITION =
            new Partitions(List.of(new TopicLayout.Topic("", false, null, List.of(0L), List.of(0L))));

    private final Payloads payloads;
    private final int batchBytes;
    private final RecordPlan plan;

    public CompressionEstimate(RecordPlan plan, int batchBytes, Mounts mounts) {
        this.batchBytes = batchBytes;
        this.plan = plan;
        this.payloads = Payloads.of(
                plan,
                (double) BATCHES
                        * (1 + (double) MAX_FILL * batchBytes / (plan.sizesKnown() ? plan.size() : TrackingId.BYTES)),
                mounts);
    }

    public double meanBytes() {
        return payloads.meanBytes();
    }

    public double ratio(String codec) {
        double first = ratioOfBatch(codec);
        return first <= 1 ? first : ratio(codec, Math.min(MAX_FILL, first));
    }

    /** Returns the ratio of batches that hold no more records than they would without compression. */
    public double ratioOfBatch(String codec) {
        return ratio(codec, 1);
    }

    private double ratio(String codec, double fill) {
        Partitioner partitioner = new Partitioner(plan, payloads, ONE_PARTITION, 0, 1);
        long plain = 0;
        long packed = 0;
        int taken = 0;
        for (int batch = 0; batch < BATCHES; batch++) {
            List<SimpleRecord> records = new ArrayList<>();
            for (long bytes = 0;
                    records.isEmpty()
                            || bytes + payloads.bytes(taken % payloads.count())
                                    <= Math.min(RecordPlan.POOL_BYTES / 4.0, batchBytes * fill);
                    taken++) {
                records.add(stamped(taken, partitioner));
                bytes += Math.max(1, payloads.bytes(taken % payloads.count()));
            }
            plain += Codecs.batchBytes("none", records);
            packed += Codecs.batchBytes(codec, records);
        }
        return (double) plain / packed;
    }

    private SimpleRecord stamped(int sequence, Partitioner partitioner) {
        int record = sequence % payloads.count();
        byte[] value = requireNonNull(payloads.values().copy(record, new byte[0]));
        List<Header> headers = new ArrayList<>(payloads.headers(record).list());
        byte[] carrier = payloads.place(record) == TrackingId.Place.Header ? new byte[TrackingId.BYTES] : value;
        TRACKING_ID.write(ByteBuffer.wrap(carrier), 0, payloads.place(record), 0, sequence, sequence * 999_983L);
        if (payloads.place(record) == TrackingId.Place.Header) {
            headers.add(TrackingId.header(carrier));
        }
        partitioner.next(record, 1);
        byte[] key = partitioner.keyed() ? payloads.keys().strings().copy(partitioner.key(), new byte[0]) : null;
        return new SimpleRecord(0, key, value, headers.toArray(Header[]::new));
    }
}
