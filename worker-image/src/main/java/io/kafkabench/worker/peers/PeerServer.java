package io.kafkabench.worker.peers;

import io.kafkabench.worker.runtime.SharedClock;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.stats.RecordCounts;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Receives all workers' record counts on worker 0 over UDP, and passes them to their workload's {@link LagAggregator}. It
 * responds at once with its time, which synchronizes the sender's clock, and with the producers' allowance.
 */
public final class PeerServer implements AutoCloseable {
    static final int MAX_DATAGRAM = 4096;
    static final int RESPONSE_BYTES = 4 * Long.BYTES + 1;

    private final DatagramSocket socket;
    private final long token;
    private final SharedClock clock;
    private final String host;
    private volatile @Nullable Current current;

    private record Current(int step, List<LagAggregator> workloads) {}

    public PeerServer(InetSocketAddress address, long token, SharedClock clock) throws SocketException {
        this.socket = new DatagramSocket(address);
        this.host = address.getHostString();
        this.token = token;
        this.clock = clock;
        Threads.start("peer-server", this::serve);
    }

    public String address() {
        return host + ":" + socket.getLocalPort();
    }

    public void setStep(int step, List<LagAggregator> workloads) {
        current = new Current(step, workloads);
    }

    private void serve() {
        DatagramPacket packet = new DatagramPacket(new byte[MAX_DATAGRAM], MAX_DATAGRAM);
        while (!socket.isClosed()) {
            try {
                packet.setLength(MAX_DATAGRAM);
                socket.receive(packet);
                respond(packet, clock.now());
            } catch (IOException | BufferUnderflowException | IndexOutOfBoundsException e) {
                // Ignore a lost or malformed datagram, because the next one carries the running totals again.
            }
        }
    }

    private void respond(DatagramPacket packet, long now) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(packet.getData(), 0, packet.getLength());
        Current step = current;
        if (in.getLong() != token || step == null || in.getInt() != step.step()) {
            return;
        }
        LagAggregator lag = step.workloads().get(in.getShort());
        int worker = in.getShort();
        ByteBuffer out = ByteBuffer.allocate(RESPONSE_BYTES)
                .putLong(token)
                .putLong(in.getLong())
                .putLong(now)
                .putLong(lag.allowance())
                .put((byte) (lag.allReceived() ? 1 : 0));
        socket.send(new DatagramPacket(out.array(), out.position(), packet.getSocketAddress()));
        lag.add(worker, RecordCounts.read(in));
    }

    @Override
    public void close() {
        socket.close();
    }
}
