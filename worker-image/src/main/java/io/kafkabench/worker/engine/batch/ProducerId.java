package io.kafkabench.worker.engine.batch;

import org.apache.kafka.clients.ClientResponse;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.message.InitProducerIdRequestData;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.requests.InitProducerIdRequest;
import org.apache.kafka.common.requests.InitProducerIdResponse;
import org.jspecify.annotations.Nullable;

/** Gets the producer ID that an idempotent producer needs from a broker before it sends. Not thread-safe. */
final class ProducerId {
    private final BrokerConnections network;
    private final MetadataCache leaders;
    private final boolean idempotent;
    private final long backoffMs;
    private long value = RecordBatch.NO_PRODUCER_ID;
    private boolean inFlight;
    private long nextRequestAt;
    private @Nullable KafkaException refusal;

    ProducerId(BrokerConnections network, MetadataCache leaders, ProducerConfig config) {
        this.network = network;
        this.leaders = leaders;
        this.idempotent = config.getBoolean(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG);
        this.backoffMs = config.getLong(ProducerConfig.RETRY_BACKOFF_MS_CONFIG);
    }

    long value() {
        return value;
    }

    boolean missing() {
        return idempotent && value == RecordBatch.NO_PRODUCER_ID;
    }

    void discard() {
        value = RecordBatch.NO_PRODUCER_ID;
    }

    /** Requests an ID, unless a request is in flight or the retry backoff has not passed. */
    void request() {
        Node broker = inFlight || BrokerConnections.millis() < nextRequestAt ? null : leaders.any();
        if (broker == null) {
            return;
        }
        inFlight = true;
        InitProducerIdRequestData request =
                new InitProducerIdRequestData().setTransactionalId(null).setTransactionTimeoutMs(Integer.MAX_VALUE);
        network.send(broker, new InitProducerIdRequest.Builder(request), true, this::handleResponse);
    }

    void throwIfRefused() {
        if (refusal != null) {
            throw refusal;
        }
    }

    private void handleResponse(ClientResponse response) {
        inFlight = false;
        nextRequestAt = BrokerConnections.millis() + backoffMs;
        if (response.responseBody() instanceof InitProducerIdResponse body) {
            Errors error = body.error();
            value = error == Errors.NONE ? body.data().producerId() : value;
            refusal = error.exception() instanceof RetriableException ? null : error.exception();
        }
    }
}
