package io.kafkabench.worker.load;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.stats.WorkerStats;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Holds one worker's producers for one step. The worker's main thread controls them. */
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
        commands.writeBacklog = true;
    }

    public boolean backlogWritten() {
        return loops.stream().allMatch(loop -> loop.filled);
    }

    /** Sets how many records the producers of all workers may send in total under backpressure. */
    public void limitTo(LongSupplier allowance) {
        commands.allowance = allowance;
    }

    public long pausedNanos() {
        return loops.isEmpty() ? 0 : loops.get(0).pausedNanos;
    }

    public void stop() {
        commands.stop = true;
    }

    /** Stops the producers at the end of a backlog test. No record is due after {@code windowEnd}. */
    public void stopAt(long windowEnd) {
        commands.backlogTestEnd = Math.min(commands.backlogTestEnd, windowEnd);
        stop();
    }

    /** Returns when the last producer stopped sending, or empty while one is still sending. */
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

    /** Returns true once every producer has stopped, and each of its records has been acknowledged or has failed. */
    public boolean flushed() {
        return loops.stream().allMatch(loop -> loop.flushed);
    }

    /** Stops the producers, and counts every send that has no response yet as failed. */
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
    public WorkerMetrics.@Nullable Sent metrics(String acks, @Nullable Double compression) {
        return isEmpty()
                ? null
                : stats.sent(
                        loops.stream().mapToLong(ProducerLoop::end).max().orElseThrow(),
                        stopCause(),
                        acks,
                        compression);
    }
}
