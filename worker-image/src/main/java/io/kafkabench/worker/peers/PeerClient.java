package io.kafkabench.worker.peers;

import io.kafkabench.protocol.RunPlan;
import io.kafkabench.worker.runtime.SharedClock;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.stats.RecordCounts;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongFunction;

/** One worker's end of the worker link, for one step. It sends its counts tens of times a second, and each answer is a reading of worker 0's clock. */
public final class PeerClient implements AutoCloseable {
    /** The first exchanges follow one another closely, to set the clock before the start. */
    private static final int CLOCK_SYNC_EXCHANGES = 100;

    private static final long CLOCK_SYNC_INTERVAL = 1_000_000;
    private static final long MIN_INTERVAL = 25_000_000;
    private static final long INTERVAL_PER_WORKER = 200_000;

    private final DatagramSocket socket;
    private final RunPlan run;
    private final int step;
    private final int worker;
    private final SharedClock clock;
    private final LongFunction<RecordCounts> counts;
    private final AtomicInteger answers = new AtomicInteger();
    private final AtomicLong allowance = new AtomicLong();
    private final byte[] bytes = new byte[PeerServer.MAX_DATAGRAM];
    private final ByteBuffer buffer = ByteBuffer.wrap(bytes);
    private volatile long answeredAt = System.nanoTime();

    public PeerClient(
            String address, RunPlan run, int step, int worker, SharedClock clock, LongFunction<RecordCounts> counts)
            throws SocketException {
        this.run = run;
        this.step = step;
        this.worker = worker;
        this.clock = clock;
        this.counts = counts;
        int colon = address.lastIndexOf(':');
        this.socket = new DatagramSocket();
        socket.connect(
                new InetSocketAddress(address.substring(0, colon), Integer.parseInt(address.substring(colon + 1))));
        Threads.start("link", this::exchange);
    }

    public boolean clockIsSet() {
        return answers.get() >= CLOCK_SYNC_EXCHANGES;
    }

    public Duration sinceAnswer() {
        return Duration.ofNanos(System.nanoTime() - answeredAt);
    }

    public boolean answered() {
        return answers.get() > 0;
    }

    /** How many records the step's producers may have sent in all. */
    public long allowance() {
        return allowance.get();
    }

    private void exchange() {
        long interval = Math.max(MIN_INTERVAL, run.workers() * INTERVAL_PER_WORKER);

        while (!socket.isClosed()) {
            long next = System.nanoTime()
                    + (clockIsSet() || !answered() ? interval : Math.max(CLOCK_SYNC_INTERVAL, run.workers() * 50_000L));
            try {
                buffer.clear().putLong(run.token()).putInt(step).putInt(worker).putLong(0);
                counts.apply(clock.now()).write(buffer);
                long sent = clock.own();
                socket.send(new DatagramPacket(
                        bytes, buffer.putLong(2 * Long.BYTES, sent).position()));
                socket.setSoTimeout((int) (interval / 1_000_000));
                while (receive() != sent) {
                    // That was a late answer to an earlier datagram, and ours may be behind it.
                }
            } catch (IOException e) {
                // A datagram may be lost, and the next one says the same again.
            }
            LockSupport.parkNanos(next - System.nanoTime());
        }
    }

    /** Returns the sending time that the answer echoes. */
    private long receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(bytes, buffer.clear().capacity());
        socket.receive(packet);
        long now = clock.own();
        if (packet.getLength() != 4 * Long.BYTES || buffer.getLong() != run.token()) {
            return 0;
        }
        long sent = buffer.getLong();
        long theirs = buffer.getLong();
        if (worker != 0) {
            clock.observe(sent, theirs, now);
        }
        allowance.accumulateAndGet(buffer.getLong(), Math::max);
        answers.incrementAndGet();
        answeredAt = System.nanoTime();
        return sent;
    }

    @Override
    public void close() {
        socket.close();
    }
}
