package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.worker.load.Consumers;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.topics.LogInspector;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the offsets that a worker's consumers must reach, and checks the log end offsets while they read. Otherwise a
 * lost broker or a truncated log would keep them waiting until the deadline. Thread-safe.
 */
final class ReadTargets implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(4);

    private final Consumers consumers;
    private final LogInspector log;
    private List<Long> wanted = List.of();

    /** The {@code wanted} offsets, each lowered to the log end offset if the log turns out to end before it. */
    private List<Long> targets = List.of();

    private volatile @Nullable Long unansweredSince;
    private volatile boolean closed;

    /** {@code watched} gives the partitions whose availability is checked even while they have no target. */
    ReadTargets(Consumers consumers, LogInspector log, Supplier<List<Integer>> watched) {
        this.consumers = consumers;
        this.log = log;
        Threads.start("log-ends", () -> {
            while (!Waiter.UNSTOPPABLE.until(() -> closed, Waiter.in(INTERVAL), Duration.ofSeconds(1))) {
                check(watched.get());
            }
        });
    }

    synchronized void set(List<Long> offsets) {
        wanted = offsets;
        targets = offsets;
        consumers.readUpTo(offsets);
    }

    synchronized boolean reached() {
        return consumers.reached(targets);
    }

    synchronized boolean isBeyond(int partition, long position) {
        return partition < wanted.size() && wanted.get(partition) > position;
    }

    /** Returns true if a log ended before its target, so reaching the targets does not mean that all was read. */
    synchronized boolean lowered() {
        return !targets.equals(wanted);
    }

    /** Returns how long Kafka has not responded to the requests for log end offsets. */
    Duration unreachableFor() {
        Long since = unansweredSince;
        return since == null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - since);
    }

    /** Counts the records between a lowered target and the wanted one as removed. Stop the consumers first. */
    synchronized void countRemovedTails() {
        IntStream.range(0, wanted.size())
                .filter(partition -> targets.get(partition) < wanted.get(partition))
                .forEach(partition -> consumers
                        .readUpToOffset(partition, targets.get(partition))
                        .forEach(stats -> stats.skipRemoved(partition, wanted.get(partition))));
    }

    /** Marks the logs that the stopped consumers have read to the end. Returns false if Kafka does not respond. */
    boolean noteLogEnds() {
        Optional<Map<Integer, Long>> ends = log.ends(consumers.assignedPartitions());
        ends.ifPresent(found -> {
            Set<Integer> settled = log.endingAt(shortOf(wanted(), found));
            found.forEach((partition, end) -> consumers
                    .readUpToOffset(partition, end)
                    .forEach(stats -> stats.foundAtEnd(partition, settled.contains(partition))));
        });
        return ends.isPresent();
    }

    private void check(List<Integer> watched) {
        List<Long> asked = wanted();
        Set<Integer> partitions = new HashSet<>(watched);
        if (!asked.isEmpty() && !reached()) {
            partitions.addAll(consumers.assignedPartitions());
        }
        long began = System.nanoTime();
        Optional<Map<Integer, Long>> ends = log.ends(partitions);
        unansweredSince = ends.isPresent() ? null : requireNonNullElse(unansweredSince, began);
        if (ends.isPresent() && !closed) {
            Map<Integer, Long> tooShort = new HashMap<>(shortOf(asked, ends.get()));
            tooShort.keySet().retainAll(log.endingAt(tooShort));
            lower(asked, tooShort);
        }
    }

    private synchronized void lower(List<Long> asked, Map<Integer, Long> ends) {
        if (!ends.isEmpty() && asked.equals(wanted)) {
            targets = IntStream.range(0, asked.size())
                    .mapToObj(partition -> ends.getOrDefault(partition, asked.get(partition)))
                    .toList();
            consumers.readUpTo(targets);
        }
    }

    /** Returns the log end offsets that are lower than their targets. */
    private static Map<Integer, Long> shortOf(List<Long> offsets, Map<Integer, Long> ends) {

        return ends.entrySet().stream()
                .filter(end -> !offsets.isEmpty() && end.getValue() < offsets.get(end.getKey()))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private synchronized List<Long> wanted() {
        return wanted;
    }

    @Override
    public void close() {
        closed = true;
    }
}
