package io.kafkabench.cli.support;

import io.kafkabench.worker.runtime.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** Relays the UDP traffic between workers, so that a test can delay it or drop it. */
public final class UdpRelay implements AutoCloseable {
    private static final String RELAY_HOST = "127.0.0.2";

    public volatile boolean cut;

    private final DatagramSocket front = new DatagramSocket(new InetSocketAddress(RELAY_HOST, 0));
    private final Map<SocketAddress, DatagramSocket> backs = new ConcurrentHashMap<>();
    private final Executor delayed;

    /** Starts a relay that holds each reply back for {@code delay}. */
    public UdpRelay(Duration delay) throws IOException {
        this.delayed = CompletableFuture.delayedExecutor(delay.toNanos(), TimeUnit.NANOSECONDS, Runnable::run);
        forward(
                front,
                packet -> send(
                        backs.computeIfAbsent(packet.getSocketAddress(), this::openBack),
                        packet,
                        new InetSocketAddress(InetAddress.getLoopbackAddress(), front.getLocalPort())));
    }

    /** Returns an address with which worker 0 listens on 127.0.0.1, but advertises the relay to the others. */
    InetSocketAddress workerAddress() throws UnknownHostException {
        return new InetSocketAddress(
                InetAddress.getByAddress(RELAY_HOST, new byte[] {127, 0, 0, 1}), front.getLocalPort());
    }

    private DatagramSocket openBack(SocketAddress worker) {
        try {
            DatagramSocket back = new DatagramSocket(0, InetAddress.getLoopbackAddress());
            forward(back, packet -> delayed.execute(() -> send(front, packet, worker)));
            return back;
        } catch (SocketException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void forward(DatagramSocket from, java.util.function.Consumer<DatagramPacket> onward) {
        Threads.start("relay", () -> {
            try {
                while (true) {
                    DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
                    from.receive(packet);
                    if (!cut) {
                        onward.accept(packet);
                    }
                }
            } catch (IOException closed) {
                // The test is over.
            }
        });
    }

    private static void send(DatagramSocket from, DatagramPacket packet, SocketAddress to) {
        try {
            from.send(new DatagramPacket(packet.getData(), packet.getLength(), to));
        } catch (IOException lost) {
            // UDP may lose a datagram.
        }
    }

    @Override
    public void close() {
        front.close();
        backs.values().forEach(DatagramSocket::close);
    }
}
