package io.kafkabench.worker.control;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerReportBuilder;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.worker.runtime.Threads;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Receives the newest control document and sends the newest report. It uses its own threads, so that a slow or
 * unreachable API server never affects the load.
 */
public final class ControlClient implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ControlClient.class);
    private static final int REPORTS_PER_REREAD = 30;

    private final ControlStore store;
    private final Supplier<WorkerReport> report;
    private final Semaphore wake = new Semaphore(0);
    private final AtomicLong requested = new AtomicLong();
    private final AtomicReference<byte @Nullable []> finalReport = new AtomicReference<>();
    private volatile Control control;
    private volatile Runnable onHeldReportWanted = () -> {};
    private volatile long sent;
    private volatile long lastContact = System.nanoTime();
    private volatile boolean gone;
    private volatile boolean terminated;
    private volatile boolean closed;
    private String lastText = "";
    private int publishedStep;
    private long stepBegan = System.nanoTime();

    public ControlClient(ControlStore store, Control first, Supplier<WorkerReport> report) {
        this.store = store;
        this.control = first;
        this.report = report;
    }

    public void start() {
        store.watch(this::accept);
        Threads.start("reports", this::publish);
    }

    public Control control() {
        return control;
    }

    /** Returns true once the run's documents have been deleted, or access to them has been revoked. */
    public boolean gone() {
        return gone;
    }

    public Duration sinceContact() {
        return Duration.ofNanos(System.nanoTime() - lastContact);
    }

    /**
     * Takes a step's final report. It goes with the first report of the stage {@code Finished} or a later one, because
     * the API server stores it again with each write after that.
     */
    public void attach(byte[] packed) {
        finalReport.set(packed);
    }

    /** The listener is called if the run is stopped while a final report waits, since the driver then waits for it only briefly. */
    public void onHeldReportWanted(Runnable listener) {
        onHeldReportWanted = listener;
    }

    public void reportNow() {
        requested.incrementAndGet();
        wake.release();
    }

    /** Sends what is waiting for its turn at once, and all later reports too, since the process is about to end. */
    public void terminate() {
        terminated = true;
        reportNow();
    }

    public boolean allSent() {
        return sent >= requested.get() || gone;
    }

    private synchronized void accept(Optional<String> text) {
        gone |= text.isEmpty();
        if (text.isPresent() && !text.get().equals(lastText)) {
            lastText = text.get();
            try {
                Control read = Protocol.read(lastText, Control.class);
                control = read.revision() > control.revision() ? read : control;
                if (control.stop() && finalReport.get() != null) {
                    onHeldReportWanted.run();
                }
            } catch (BadDocumentException e) {
                LOG.warn("The control document cannot be read: {}", e.getMessage());
            }
        }
    }

    private void publish() {
        Backoff backoff = new Backoff();
        Duration retryDelay = Duration.ZERO;
        long lastRead = System.nanoTime();
        while (!closed) {
            try {
                Duration interval = control.run().reportInterval(Duration.ofNanos(System.nanoTime() - stepBegan));
                if (backoff.failing()) {
                    Thread.sleep(retryDelay.toMillis());
                } else {
                    // Workers change stage together. The random part spreads their later reports out again.
                    boolean unused = wake.tryAcquire(
                            (long) (interval.toMillis()
                                    * ThreadLocalRandom.current().nextDouble(0.8, 1.2)),
                            TimeUnit.MILLISECONDS);
                }
                awaitTurn();
                send();
                // Reread now and then: a watch can be slow to resume after an outage, or be dead for minutes unnoticed.
                if (backoff.failing()
                        || lastContact - lastRead
                                > REPORTS_PER_REREAD
                                        * control.run().reportInterval().toNanos()) {
                    accept(store.control());
                    lastRead = lastContact;
                }
                backoff.succeeded();
            } catch (ControlStore.AccessRevokedException e) {
                gone = true;
                return;
            } catch (RuntimeException e) {
                if (!backoff.failing() && !closed) {
                    LOG.warn("Cannot send the worker's report, and will keep trying: {}", e.toString());
                }
                retryDelay = backoff.after(e);
            } catch (InterruptedException e) {
                return;
            }
        }
    }

    /** Spaces out the changes of stage in a run of many workers. A fault, a stop and all that affects the load go at once. */
    private void awaitTurn() throws InterruptedException {
        while (true) {
            wake.drainPermits();
            long left = control.run().stageInterval().minus(sinceContact()).toNanos();
            if (left <= 0 || closed || isUrgent(report.get())) {
                return;
            }
            boolean unused = wake.tryAcquire(left, TimeUnit.NANOSECONDS);
        }
    }

    private boolean isUrgent(WorkerReport current) {
        return terminated
                || current.worker() == 0
                || current.fault() != null
                || (control.stop()
                        ? !control.finalReportsRead()
                        : control.signals().start() != null && !current.stage().reached(WorkerStage.Drained));
    }

    private void send() {
        long request = requested.get();
        WorkerReport current = report.get();
        byte[] packed = current.stage().reached(WorkerStage.Finished) ? finalReport.get() : null;
        boolean newStep = current.step() != publishedStep;
        // The API server stores the whole ConfigMap on each write, so nothing stays in it that the driver has read.
        store.publish(
                Documents.write(
                        control.signals().layout() == null
                                ? current
                                : WorkerReportBuilder.builder(current)
                                        .layout(null)
                                        .build()),
                packed == null && (newStep || control.finalReportsRead()) ? new byte[0] : packed);
        publishedStep = current.step();
        finalReport.compareAndSet(packed, null);
        sent = request;
        lastContact = System.nanoTime();
        stepBegan = newStep ? lastContact : stepBegan;
    }

    @Override
    public void close() {
        closed = true;
        store.close();
        wake.release();
    }
}
