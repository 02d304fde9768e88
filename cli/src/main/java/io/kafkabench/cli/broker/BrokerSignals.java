package io.kafkabench.cli.broker;

import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.disruption.EmbeddedBrokerFiles;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Stops, kills, freezes and restores the embedded brokers, as worker 0 asks through {@link EmbeddedBrokerFiles}. */
public final class BrokerSignals implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(5);

    /** The shell lets the broker continue when its input ends, so a broker never stays frozen after this process has died. */
    private static final String FREEZE = "trap '' INT HUP; kill -STOP \"$0\" && echo; read -r line; kill -CONT \"$0\"";

    private final EmbeddedKafka kafka;
    private final EmbeddedBrokerFiles files;
    private final Thread thread;
    private @Nullable Process freezer;
    private volatile boolean closed;

    public BrokerSignals(EmbeddedKafka kafka, Mounts mounts) {
        this.kafka = kafka;
        this.files = new EmbeddedBrokerFiles(mounts);
        IntStream.range(0, kafka.brokers().size())
                .forEach(id -> files.setActual(id, EmbeddedBrokerFiles.State.Running));
        this.thread = Threads.start("broker-signals", this::serve);
    }

    private void serve() {
        List<EmbeddedBrokerFiles.State> states =
                new ArrayList<>(Collections.nCopies(kafka.brokers().size(), EmbeddedBrokerFiles.State.Running));
        try {
            boolean last;
            do {
                last = closed;
                LockSupport.parkNanos(POLL.toNanos());
                for (int id = 0; id < states.size(); id++) {
                    EmbeddedBrokerFiles.State wanted = files.wanted(id);
                    if (wanted != states.get(id) && apply(id, wanted)) {
                        states.set(id, wanted);
                        files.setActual(id, wanted);
                    }
                }
            } while (!last);
            thaw();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns false if the state cannot be reached yet. */
    private boolean apply(int id, EmbeddedBrokerFiles.State wanted) throws IOException {
        Process process = kafka.brokers().get(id).process();
        switch (wanted) {
            // Process.destroy would also close the broker's input, which it takes for the death of its parent.
            case Stopped -> process.toHandle().destroy();
            case Killed -> process.toHandle().destroyForcibly();
            case Frozen -> {
                freezer = new ProcessBuilder("/bin/sh", "-c", FREEZE, Long.toString(process.pid())).start();
                return freezer.getInputStream().read() >= 0;
            }
            case Running -> {
                if (freezer != null) {
                    thaw();
                } else if (process.isAlive()) {
                    return false;
                } else {
                    kafka.restart(id);
                }
            }
        }
        return true;
    }

    private void thaw() throws IOException {
        if (freezer != null) {
            freezer.getOutputStream().close();
            freezer.onExit().join();
            freezer = null;
        }
    }

    @Override
    public void close() {
        closed = true;
        Waiter.UNSTOPPABLE.until(() -> !thread.isAlive(), Waiter.in(Duration.ofSeconds(10)));
    }
}
