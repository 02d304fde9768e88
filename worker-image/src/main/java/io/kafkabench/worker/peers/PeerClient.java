package io.kafkabench.worker.peers;

import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Workload;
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

/**
 * Sends this worker's record counts to worker 0 over UDP during one step, up to 40 times per second. Each response
 * carries worker 0's time and the producers' allowance.
 */
public final class PeerClient implements AutoCloseable {
    /** The first round trips follow in quick succession, to synchronize the clock before the start. */
    private static final int CLOCK_SYNC_EXCHANGES = 100;

    private static final long CLOCK_SYNC_INTERVAL = 1_000_000;
    private static final long MIN_INTERVAL = 25_000_000;
    /** Without lag to follow, the exchanges only keep the clocks set. */
    private static final long CLOCK_ONLY_INTERVAL = 250_000_000;

    private static final long INTERVAL_PER_WORKER = 200_000;

    private final DatagramSocket socket;
    private final RunPlan run;
    private final int step;
    private final int workload;
    private final int senders;
    private final boolean followsLag;
    private final int worker;
    private final SharedClock clock;
    private final LongFunction<RecordCounts> counts;
    private final AtomicInteger responses = new AtomicInteger();
    private final AtomicLong allowance = new AtomicLong();
    private final byte[] bytes = new byte[PeerServer.MAX_DATAGRAM];
    private final ByteBuffer buffer = ByteBuffer.wrap(bytes);
    private volatile boolean allReceived;
    private volatile long respondedAt = System.nanoTime();

    public PeerClient(
            String address,
            RunPlan run,
            StepPlan step,
            Workload workload,
            int worker,
            SharedClock clock,
            LongFunction<RecordCounts> counts)
            throws SocketException {
        this.run = run;
        this.step = step.index();
        this.workload = workload.index();
        this.senders = run.workers() * step.workloads().size();
        this.worker = worker;
        this.followsLag = workload.consumers().groups() > 0 && workload.tracksRecords();
        this.clock = clock;
        this.counts = counts;
        int colon = address.lastIndexOf(':');
        this.socket = new DatagramSocket();
        socket.connect(
                new InetSocketAddress(address.substring(0, colon), Integer.parseInt(address.substring(colon + 1))));
        Threads.start("peer-client", this::exchange);
    }

    /** Worker 0's own clock is the reference, so it only needs to hear itself once. */
    public boolean clockIsSet() {
        return responses.get() >= (worker == 0 ? 1 : CLOCK_SYNC_EXCHANGES);
    }

    public Duration sinceResponse() {
        return Duration.ofNanos(System.nanoTime() - respondedAt);
    }

    public boolean hasResponse() {
        return responses.get() > 0;
    }

    /** Returns how many records the producers of all workers may send in total. */
    public long allowance() {
        return allowance.get();
    }

    /** Returns true if every group has received exactly as many records as all the producers wrote. */
    public boolean allReceived() {
        return allReceived;
    }

    private void exchange() {
        long interval = Math.max(MIN_INTERVAL, senders * INTERVAL_PER_WORKER);

        while (!socket.isClosed()) {
            long next = System.nanoTime()
                    + (clockIsSet() && !followsLag
                            ? Math.max(interval, CLOCK_ONLY_INTERVAL)
                            : clockIsSet() || !hasResponse()
                                    ? interval
                                    : Math.max(CLOCK_SYNC_INTERVAL, senders * 50_000L));
            try {
                buffer.clear()
                        .putLong(run.token())
                        .putInt(step)
                        .putShort((short) workload)
                        .putShort((short) worker)
                        .putLong(0);
                counts.apply(clock.now()).write(buffer);
                long sent = clock.own();
                socket.send(new DatagramPacket(
                        bytes, buffer.putLong(2 * Long.BYTES, sent).position()));
                socket.setSoTimeout((int) (interval / 1_000_000));
                while (receive() != sent) {
                    // That was a late response to an earlier datagram, so keep waiting for this one's.
                }
            } catch (IOException e) {
                // A lost datagram does no harm, because the next one carries the running totals again.
            }
            LockSupport.parkNanos(next - System.nanoTime());
        }
    }

    /** Handles one response. Returns the send time that it echoes, or 0 if it is not from this run. */
    private long receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(bytes, buffer.clear().capacity());
        socket.receive(packet);
        long now = clock.own();
        if (packet.getLength() != PeerServer.RESPONSE_BYTES || buffer.getLong() != run.token()) {
            return 0;
        }
        long sent = buffer.getLong();
        long theirs = buffer.getLong();
        if (worker != 0) {
            clock.observe(sent, theirs, now);
        }
        allowance.accumulateAndGet(buffer.getLong(), Math::max);
        allReceived = buffer.get() != 0;
        responses.incrementAndGet();
        respondedAt = System.nanoTime();
        return sent;
    }

    @Override
    public void close() {
        socket.close();
    }
}
