package io.kafkabench.worker.engine.batch;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.records.TrackingId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Estimates a step's compression ratio by compressing full batches of its records, tracking IDs included. */
public final class CompressionEstimate {
    private static final int BATCHES = 4;

    /**
     * The producer fills a batch until its compressed size reaches {@code batch.size}, so a first estimate of the ratio
     * decides how many records the measured batches hold. This caps that first estimate.
     */
    private static final int MAX_FILL = 16;

    private final Payloads payloads;
    private final int batchBytes;

    public CompressionEstimate(RecordPlan plan, int batchBytes, Mounts mounts) {
        this.batchBytes = batchBytes;
        this.payloads =
                Payloads.of(plan, (double) BATCHES * (1 + (double) MAX_FILL * batchBytes / plan.size()), mounts);
    }

    public double ratio(String codec) {
        return ratio(codec, Math.max(1, Math.min(MAX_FILL, ratio(codec, 1))));
    }

    private double ratio(String codec, double fill) {
        TrackingId trackingId = new TrackingId(0x5eedbeef, 1);
        long plain = 0;
        long packed = 0;
        int taken = 0;
        for (int batch = 0; batch < BATCHES; batch++) {
            List<byte[]> values = new ArrayList<>();
            for (long bytes = 0;
                    values.isEmpty()
                            || bytes + payloads.length(taken % payloads.count())
                                    <= Math.min(RecordPlan.POOL_BYTES / 4.0, batchBytes * fill);
                    taken++) {
                int value = taken % payloads.count();
                byte[] copy = Arrays.copyOfRange(
                        payloads.bytes(), payloads.start(value), payloads.start(value) + payloads.length(value));
                if (payloads.place(value) != TrackingId.Place.Header) {
                    trackingId.write(ByteBuffer.wrap(copy), 0, payloads.place(value), 0, taken, taken * 999_983L);
                }
                values.add(copy);
                bytes += copy.length;
            }
            plain += Codecs.batchBytes("none", values);
            packed += Codecs.batchBytes(codec, values);
        }
        return (double) plain / packed;
    }
}
