package io.kafkabench.worker.engine.batch;

import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.records.TrackingId;
import java.nio.ByteBuffer;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.internal.CompressionType;

/** Holds the payloads and settings that all of one producer's batches share, and the index of the value to send next. */
final class BatchSource {
    final Payloads payloads;
    final TrackingId trackingId;
    final int producer;
    final Compression compression;
    final ByteBuffer keyBytes;
    final boolean keepsLayout;
    final boolean onlyBinaryIds;
    int next;

    BatchSource(Payloads payloads, TrackingId trackingId, int producer, int producers, Compression compression) {
        this.payloads = payloads;
        this.trackingId = trackingId;
        this.producer = producer;
        this.compression = compression;
        this.keyBytes = ByteBuffer.wrap(payloads.keys().strings().bytes());
        this.keepsLayout = payloads.sameSize() && compression.type() == CompressionType.NONE;
        this.onlyBinaryIds = !payloads.alwaysInHeader() && payloads.allIn(TrackingId.Place.Binary);
        this.next = payloads.firstOf(producer, producers);
    }
}
