package io.kafkabench.worker.load;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.WorkerMetrics;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.stats.WorkerStats;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Holds one worker's producers for one step. The worker's main thread drives them. */
public final class Producers {
    private static final Duration ABANDON_TIMEOUT = Duration.ofSeconds(5);

    final List<ProducerLoop> loops = new CopyOnWriteArrayList<>();

    private final ClientCommands commands;
    private final WorkerStats stats;

    Producers(ClientCommands commands, WorkerStats stats) {
        this.commands = commands;
        this.stats = stats;
    }

    public boolean isEmpty() {
        return loops.isEmpty();
    }

    public boolean connected() {
        return loops.stream().allMatch(loop -> loop.connected);
    }

    public void writeBacklog() {
        commands.fill = true;
    }

    public boolean backlogWritten() {
        return loops.stream().allMatch(loop -> loop.filled);
    }

    /** Under backpressure, the producers together send no more records than {@code allowance} gives. */
    public void limitTo(LongSupplier allowance) {
        commands.allowance = allowance;
    }

    public long pausedNanos() {
        return loops.isEmpty() ? 0 : loops.get(0).pausedNanos;
    }

    public void stop() {
        commands.stop = true;
    }

    /** Stops the producers because the window has come to its planned end early, so no later record is due. */
    public void stopAt(long windowEnd) {
        commands.drainedAt = Math.min(commands.drainedAt, windowEnd);
        stop();
    }

    /** Returns when the last producer stopped sending, or nothing while one has not. */
    public OptionalLong sendingEnded() {
        return loops.stream().anyMatch(loop -> loop.stoppedAt == null)
                ? OptionalLong.empty()
                : OptionalLong.of(loops.stream()
                        .mapToLong(loop -> requireNonNull(loop.stoppedAt))
                        .max()
                        .orElse(0));
    }

    public WorkerMetrics.Stop stopCause() {
        return loops.stream()
                .map(loop -> loop.stop)
                .max(Comparator.naturalOrder())
                .orElse(WorkerMetrics.Stop.Count);
    }

    /** Returns true once every producer has stopped and has an answer for each of its records. */
    public boolean flushed() {
        return loops.stream().allMatch(loop -> loop.flushed);
    }

    /** Counts every send that has no answer yet as failed. */
    public void failPending() {
        stop();
        loops.stream()
                .filter(loop -> !loop.flushed)
                .forEach(loop -> Threads.start("fail-pending", loop.writer::failPending));
        Waiter.UNSTOPPABLE.until(this::flushed, Waiter.in(ABANDON_TIMEOUT));
        loops.forEach(loop -> loop.stats.failUnanswered());
    }

    public List<ClientGauges> gauges() {
        return loops.stream().map(loop -> loop.writer.gauges()).toList();
    }

    /** Returns null on a worker that has no producers. */
    public WorkerMetrics.@Nullable Sent metrics(
            String acks, @Nullable Double compression, Function<Histogram, String> encode) {
        return isEmpty()
                ? null
                : stats.sent(
                        loops.stream().mapToLong(ProducerLoop::end).max().orElseThrow(),
                        stopCause(),
                        acks,
                        compression,
                        encode);
    }
}
