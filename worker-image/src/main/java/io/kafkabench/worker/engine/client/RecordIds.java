package io.kafkabench.worker.engine.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.worker.load.RecordHandler;
import io.kafkabench.worker.records.TrackingId;
import java.nio.ByteBuffer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** Finds the tracking ID and the size of a record from one of Kafka's consumers. */
final class RecordIds {
    private RecordIds() {}

    /** Returns true if the record has one, which the handler's {@link TrackingId} then holds. */
    static boolean read(ConsumerRecord<ByteBuffer, ByteBuffer> record, RecordHandler handler) {
        TrackingId trackingId = handler.trackingId();
        ByteBuffer value = record.value();
        if (value != null && trackingId.read(value, value.position(), value.remaining())) {
            return true;
        }
        Header header = record.headers().lastHeader(TrackingId.HEADER);
        return (header != null
                        && header.value() != null
                        && trackingId.read(ByteBuffer.wrap(header.value()), 0, header.value().length))
                || (value != null
                        && handler.isPipeline()
                        && trackingId.find(value, value.position(), value.remaining()));
    }

    /** Returns the bytes that the record counts for. */
    static int bytes(ConsumerRecord<ByteBuffer, ByteBuffer> record, RecordHandler handler) {
        int bytes = Math.max(0, record.serializedValueSize())
                + (handler.countsKeys() ? Math.max(0, record.serializedKeySize()) : 0);
        if (handler.countsHeaders()) {
            for (Header header : record.headers()) {
                if (!header.key().equals(TrackingId.HEADER)) {
                    bytes += header.key().getBytes(UTF_8).length + (header.value() == null ? 0 : header.value().length);
                }
            }
        }
        return bytes;
    }
}
