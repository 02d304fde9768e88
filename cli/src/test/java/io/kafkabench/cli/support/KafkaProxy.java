package io.kafkabench.cli.support;

import io.kafkabench.worker.runtime.Threads;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.requests.AbstractRequest;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.FetchResponse;
import org.apache.kafka.common.requests.ProduceRequest;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.RequestUtils;
import org.apache.kafka.common.requests.ResponseHeader;

/** A proxy in front of one real broker. It injects the faults that a test has registered for its client ID. */
public final class KafkaProxy {
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Map<String, Fault> faults = new ConcurrentHashMap<>();

    /** Fetches the broker's response to the current request, which reaches the broker only if this is called. */
    public interface Broker {
        AbstractResponse answer() throws IOException;
    }

    public interface Fault {
        /** Returns the response to send to the client, or null to close its connection. */
        AbstractResponse answer(AbstractRequest request, Broker broker) throws Exception;
    }

    public KafkaProxy(int brokerPort) throws IOException {
        Threads.start("proxy", () -> {
            try {
                while (true) {
                    Socket client = server.accept();
                    Threads.start("proxy-connection", () -> serve(client, brokerPort));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    public String address() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    /** Returns the {@code kafka} section of a spec whose clients get this fault. */
    public String connectionWith(Fault fault) {
        String clientId = UUID.randomUUID().toString();
        faults.put(clientId, fault);
        return "kafka: {bootstrapServers: '%s', config: {client.id: %s}}, ".formatted(address(), clientId);
    }

    /** Returns a fault that fails the requests of one kind that {@code which} selects by number, counting from 1. */
    public static Fault refusing(ApiKeys kind, IntPredicate which, Errors error) {
        AtomicInteger seen = new AtomicInteger();
        return (request, broker) -> request.apiKey() == kind && which.test(seen.incrementAndGet())
                ? request.getErrorResponse(0, error.exception())
                : broker.answer();
    }

    /** Returns a fault that replaces the records with an error in the non-empty fetches that {@code which} selects. */
    public static Fault failingFetches(IntPredicate which, Errors error) {
        AtomicInteger seen = new AtomicInteger();
        return (request, broker) -> {
            AbstractResponse answer = broker.answer();
            if (answer instanceof FetchResponse fetched) {
                var filled = fetched.data().responses().stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .filter(data -> FetchResponse.recordsSize(data) > 0)
                        .toList();
                if (!filled.isEmpty() && which.test(seen.incrementAndGet())) {
                    filled.forEach(data -> data.setErrorCode(error.code()).setRecords(MemoryRecords.EMPTY));
                }
            }
            return answer;
        };
    }

    /** Serves a connection's requests one at a time, as a broker does. */
    private void serve(Socket client, int brokerPort) {
        try (client;
                Socket broker = new Socket(InetAddress.getLoopbackAddress(), brokerPort)) {
            client.setTcpNoDelay(true);
            broker.setTcpNoDelay(true);
            while (true) {
                ByteBuffer bytes = read(client);
                ByteBuffer parsed = bytes.duplicate();
                RequestHeader header = RequestHeader.parse(parsed);
                AbstractRequest request = AbstractRequest.parseRequest(
                                header.apiKey(), header.apiVersion(), new ByteBufferAccessor(parsed))
                        .request;
                if (request instanceof ProduceRequest produce && produce.acks() == 0) {
                    write(broker, bytes);
                    continue;
                }
                AbstractResponse answer = faults.getOrDefault(header.clientId(), (any, real) -> real.answer())
                        .answer(request, () -> {
                            write(broker, bytes);
                            return AbstractResponse.parseResponse(read(broker), header);
                        });
                if (answer == null) {
                    return;
                }
                ResponseHeader reply = header.toResponseHeader();
                write(
                        client,
                        RequestUtils.serialize(
                                reply.data(), reply.headerVersion(), answer.data(), header.apiVersion()));
            }
        } catch (IOException closed) {
            // The client or the broker has closed the connection.
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    private static ByteBuffer read(Socket from) throws IOException {
        DataInputStream in = new DataInputStream(from.getInputStream());
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return ByteBuffer.wrap(bytes);
    }

    private static void write(Socket to, ByteBuffer bytes) throws IOException {
        to.getOutputStream()
                .write(ByteBuffer.allocate(Integer.BYTES + bytes.remaining())
                        .putInt(bytes.remaining())
                        .put(bytes.duplicate())
                        .array());
    }
}
