package io.kafkabench.worker.load;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.stats.ConsumerStats;
import io.kafkabench.worker.stats.WorkerStats;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Holds one worker's consumers for one step. The worker's main thread controls them. */
public final class Consumers {
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

    final List<ConsumerLoop> loops = new CopyOnWriteArrayList<>();

    /** It is true if the step disrupts some consumer of these groups, on any worker. */
    boolean disrupted;

    private final Workload workload;
    private final ClientCommands commands;
    private final WorkerStats stats;

    Consumers(Workload workload, ClientCommands commands, WorkerStats stats) {
        this.workload = workload;
        this.commands = commands;
        this.stats = stats;
    }

    public boolean isEmpty() {
        return loops.isEmpty();
    }

    /** Returns the groups that one of this worker's consumers has not joined yet. */
    public List<String> groupsNotJoined() {
        return loops.stream()
                .filter(loop -> loop.joinNanos == null)
                .map(loop -> workload.consumers().groupName(loop.member.group()))
                .distinct()
                .toList();
    }

    public List<Integer> assignedPartitions() {
        return loops.stream().flatMap(loop -> loop.assigned.stream()).distinct().toList();
    }

    /** Returns the slowest consumer's position in each partition, or -1. Positions that are still moving may be a little old. */
    public List<Long> positions(int partitions) {
        Long[] slowest = new Long[partitions];
        Arrays.fill(slowest, -1L);
        loops.forEach(loop -> loop.assigned.forEach(partition -> slowest[partition] = slowest[partition] < 0
                ? loop.stats.position(partition)
                : Math.min(slowest[partition], loop.stats.position(partition))));
        return loops.isEmpty() ? List.of() : List.of(slowest);
    }

    public void readUpTo(List<Long> offsets) {
        commands.targets = offsets;
    }

    public boolean reached(List<Long> offsets) {
        return loops.stream().allMatch(loop -> loop.reached.equals(offsets));
    }

    /** Ends the window. Records that are read from now on do not count toward throughput. */
    public void closeWindow(long now) {
        loops.forEach(loop -> loop.stats.closeWindow(now));
    }

    /** Tells the consumers to take no more records, and does not wait for them. */
    public void stop() {
        commands.stopConsumers = true;
    }

    /** Returns once the consumers have stopped, so that their counts are final. */
    public void stopAndWait() {
        stop();
        Waiter.UNSTOPPABLE.until(
                () -> loops.stream().allMatch(loop -> loop.frozen),
                Waiter.in(STOP_TIMEOUT.plus(workload.longestProcessingTime())));
    }

    /** Returns the statistics of the consumers that have reached this offset. Call it only after they have stopped. */
    public List<ConsumerStats> readUpToOffset(int partition, long offset) {
        return loops.stream()
                .map(loop -> loop.stats)
                .filter(each -> each.position(partition) >= offset)
                .toList();
    }

    /** Counts records as removed from the log, for each group whose first member is on this worker. */
    public void countRemovedOncePerGroup(LongSupplier records) {
        loops.stream()
                .filter(loop -> loop.member.index() == 0)
                .forEach(loop -> loop.stats.removed(records.getAsLong()));
    }

    public List<ClientGauges> gauges() {
        return loops.stream().flatMap(loop -> loop.gauges().stream()).toList();
    }

    /** Returns the most rebalances that a consumer has seen since the window opened, or empty if none is in a consumer group. */
    public OptionalInt rebalances() {
        return loops.stream()
                .filter(loop -> loop.firstGeneration > 0)
                .mapToInt(loop -> loop.generation - loop.firstGeneration)
                .max();
    }

    /** Returns null on a worker that has no consumers. */
    public WorkerMetrics.@Nullable Received metrics(boolean caughtUp) {
        long slowestJoin = loops.stream()
                .mapToLong(loop -> requireNonNullElse(loop.joinNanos, 0L))
                .max()
                .orElse(0);
        return loops.isEmpty()
                ? null
                : stats.received(
                        slowestJoin,
                        caughtUp,
                        disrupted
                                ? 0
                                : loops.stream()
                                        .mapToLong(loop -> loop.rebalances)
                                        .sum());
    }
}
