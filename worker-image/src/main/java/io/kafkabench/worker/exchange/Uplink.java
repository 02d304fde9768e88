package io.kafkabench.worker.exchange;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.WorkerReport;
import io.kafkabench.worker.Threads;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the newest control document at hand and sends the newest report, on threads of its own, so that a slow or absent API server never touches the load. */
public final class Uplink implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Uplink.class);
    private static final Duration RETRY = Duration.ofMillis(500);

    private final Exchange exchange;
    private final Supplier<WorkerReport> report;
    private final Semaphore wake = new Semaphore(0);
    private final AtomicLong asked = new AtomicLong();
    private final AtomicReference<byte @Nullable []> finalReport = new AtomicReference<>();
    private volatile Control control;
    private volatile long sent;
    private volatile long lastContact = System.nanoTime();
    private volatile boolean gone;
    private volatile boolean closed;
    private String lastText = "";

    public Uplink(Exchange exchange, Control first, Supplier<WorkerReport> report) {
        this.exchange = exchange;
        this.control = first;
        this.report = report;
    }

    public void start() {
        Threads.start("control", this::follow);
        Threads.start("reports", this::publish);
    }

    public Control control() {
        return control;
    }

    /** True once the run's documents have been deleted, or the rights to them taken away. */
    public boolean gone() {
        return gone;
    }

    public Duration sinceContact() {
        return Duration.ofNanos(System.nanoTime() - lastContact);
    }

    /** Goes out with the next report. Call it before the report can say {@code Finished}. */
    public void attach(byte[] packed) {
        finalReport.set(packed);
    }

    public void reportNow() {
        asked.incrementAndGet();
        wake.release();
    }

    public boolean allSent() {
        return sent >= asked.get() || gone;
    }

    private void follow() {
        boolean watching = false;
        while (!closed && !gone) {
            try {
                if (!watching) {
                    watching = startWatch();
                }
                Optional<String> text = exchange.control();
                gone = text.isEmpty();
                text.ifPresent(this::accept);
                lastContact = System.nanoTime();
            } catch (RuntimeException e) {
                LOG.debug("Cannot read the control document", e);
            }
            LockSupport.parkNanos(exchange.pollInterval().toNanos());
        }
    }

    private boolean startWatch() {
        try {
            exchange.watch(this::accept);
            return true;
        } catch (RuntimeException e) {
            LOG.warn("Cannot watch the control document, and will poll it: {}", e.toString());
            return false;
        }
    }

    private synchronized void accept(String text) {
        if (!text.equals(lastText)) {
            lastText = text;
            Control read = Documents.read(text, Control.class);
            if (read.revision() > control.revision()) {
                control = read;
            }
        }
    }

    private void publish() {
        boolean failing = false;
        while (!closed) {
            try {
                boolean unused = wake.tryAcquire(
                        (failing ? RETRY : control.run().reportInterval()).toMillis(), TimeUnit.MILLISECONDS);
                wake.drainPermits();
                long request = asked.get();
                WorkerReport current = report.get();
                byte[] packed = finalReport.get();
                exchange.publish(Documents.write(current), packed);
                finalReport.compareAndSet(packed, null);
                sent = request;
                failing = false;
            } catch (RuntimeException e) {
                if (!failing && !closed) {
                    LOG.warn("Cannot report, and will keep trying: {}", e.toString());
                }
                failing = true;
            } catch (InterruptedException e) {
                return;
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        wake.release();
    }
}
