package io.kafkabench.worker.peers;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Backpressure;
import io.kafkabench.api.results.Lag;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.LagTracker;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.stats.RecordCounts;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Computes one step's consumer lag on worker 0, from the record counts of all workers. Thread-safe.
 *
 * <p>Counts are taken at different moments, and at a high rate a few milliseconds between them would look like lag. So
 * all are interpolated to the latest instant that every worker's counts cover.
 */
public final class LagAggregator {
    private static final int MAX_HISTORY = 256;
    private static final long IDLE_NANOS = 1_000_000_000;

    /** After a longer gap in the counts, lag is reported as unknown, because it may have peaked in the gap. */
    private static final long MAX_UNKNOWN_LAG_NANOS = 5_000_000_000L;

    private final List<ArrayDeque<RecordCounts>> history;
    private final int groups;
    private final boolean endsWithProducers;
    private final boolean replays;
    private final StepTime time;
    private final LagTracker tracker;
    private final @Nullable BackpressureController backpressure;
    private long windowEnd;
    private long evaluatedAt = Long.MIN_VALUE;
    private boolean lagUnknown;
    private long recentPeak;
    private long lastLag;
    private long fellAt;
    private boolean allReceived;
    private @Nullable Long groupLag;

    public LagAggregator(Workload workload, int workers, StepTime time) {
        this.history =
                Stream.generate(ArrayDeque<RecordCounts>::new).limit(workers).toList();
        this.groups = !workload.tracksRecords() ? 0 : workload.consumers().groups();
        this.endsWithProducers =
                workload.end() instanceof WindowEnd.UnderLoad && !(workload.end() instanceof WindowEnd.Timed);
        this.time = time;
        this.replays = workload.end() instanceof WindowEnd.Replay;
        this.tracker = new LagTracker(workload);
        this.backpressure = workload.producers().backpressure() == null
                ? null
                : new BackpressureController(workload.producers().backpressure());
        this.windowEnd = workload.timeline().window().toNanos();
    }

    synchronized void add(int worker, RecordCounts counts) {
        ArrayDeque<RecordCounts> known = history.get(worker);
        if (known.isEmpty() || counts.time() > known.getLast().time() || !time.started()) {
            // Before the start, the clocks are still being synchronized and may step back.
            if (!time.started()) {
                known.clear();
            }
            known.addLast(counts);
        }
        if (known.size() > MAX_HISTORY) {
            known.removeFirst();
        }
        if (worker == 0 && groups > 0 && history.stream().noneMatch(ArrayDeque::isEmpty)) {
            evaluate();
        }
    }

    private void evaluate() {
        long instant = history.stream()
                .mapToLong(known -> known.getLast().time())
                .min()
                .orElseThrow();
        double acknowledged = 0;
        boolean producing = false;
        double[] processed = new double[groups];
        long[] latest = new long[groups];
        for (ArrayDeque<RecordCounts> known : history) {
            RecordCounts before = known.removeFirst();
            while (!known.isEmpty() && known.getFirst().time() <= instant) {
                before = known.removeFirst();
            }
            RecordCounts after = known.isEmpty() ? before : known.getFirst();
            known.addFirst(before);
            producing |= before.producing();
            double part = after.time() <= before.time()
                    ? 0
                    : Math.max(0, (double) (instant - before.time()) / (after.time() - before.time()));
            acknowledged += before.acknowledged() + part * (after.acknowledged() - before.acknowledged());
            for (int group : known.getLast().processed().keySet()) {
                long from = before.processed().getOrDefault(group, 0L);
                processed[group] += from + part * (after.processed().getOrDefault(group, 0L) - from);
                latest[group] += known.getLast().processed().getOrDefault(group, 0L);
            }
        }
        long now = time.of(instant);
        lagUnknown |= now > 0 && now - Math.max(0, evaluatedAt) > MAX_UNKNOWN_LAG_NANOS;
        evaluatedAt = now;
        // A replay reads nothing before it starts. Interpolating to counts from after its start would say that it had.
        double read = replays && now < 0 ? 0 : Arrays.stream(processed).min().orElseThrow();
        long lag = requireNonNullElse(groupLag, Math.max(0, Math.round(acknowledged - read)));
        long written = history.stream()
                .mapToLong(known -> known.getLast().acknowledged())
                .sum();
        allReceived = !producing && Arrays.stream(latest).allMatch(records -> records == written);
        // A replay is not behind before it starts.
        recentPeak = Math.max(recentPeak, replays && now < 0 ? 0 : lag);
        fellAt = lag < lastLag || lastLag == 0 ? instant : fellAt;
        lastLag = lag;
        // If the window ends on a record count, the producing flag shows that much sooner than the driver can.
        tracker.add(now, lag, Math.round(acknowledged), now <= windowEnd && (producing || !endsWithProducers));
        if (backpressure != null) {
            backpressure.update(
                    Math.min(now, windowEnd),
                    history.stream().mapToLong(known -> known.getLast().sent()).sum(),
                    Arrays.stream(latest).min().orElseThrow(),
                    now < windowEnd
                            && history.stream()
                                    .anyMatch(known -> known.getLast().starved()));
        }
    }

    /** Replaces the lag that follows from the counts with the one that Kafka gives for share groups, until it is null again. */
    public synchronized void setGroupLag(@Nullable Long records) {
        groupLag = records;
    }

    /** Returns true if the producers have finished, and every group has received exactly as many records as they wrote. */
    synchronized boolean allReceived() {
        return allReceived;
    }

    /** Returns false once lag is zero, or has not fallen for a second, as happens when records are lost. */
    public synchronized boolean falling() {
        return lastLag > 0 && time.now() - time.of(fellAt) < IDLE_NANOS;
    }

    /** Closes a window that ends before its planned time. */
    public synchronized void closeWindow(long now) {
        windowEnd = Math.min(windowEnd, now);
    }

    /** Closes the window because the consumers have caught up with the backlog. */
    public synchronized void caughtUp(long now) {
        closeWindow(now);
        tracker.caughtUp(now);
    }

    /** Returns how many records the producers of all workers may send in total. */
    synchronized long allowance() {
        return backpressure == null ? Long.MAX_VALUE : backpressure.allowance();
    }

    /** Returns the highest lag since the last call. */
    public synchronized long takeRecentPeak() {
        long peak = recentPeak;
        recentPeak = 0;
        return peak;
    }

    public synchronized @Nullable Lag lag() {
        return lagUnknown || Math.min(time.now(), windowEnd) - Math.max(0, evaluatedAt) > MAX_UNKNOWN_LAG_NANOS
                ? null
                : tracker.lag();
    }

    public synchronized @Nullable Backpressure backpressure() {
        return backpressure == null ? null : backpressure.result();
    }
}
