package io.kafkabench.worker.load;

import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.stats.ConsumerStats;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Polls one consumer. It stays in its group until it is closed, because leaving would rebalance the others. */
final class ConsumerLoop {
    private static final long POLL_NANOS = 50_000_000;
    private static final long CHECK_NANOS = 10_000_000;
    private static final long LIST_NANOS = 1_000_000_000;

    /** How long the consumer took to join, or null until it has joined. */
    volatile @Nullable Long joinNanos;

    /** The target offsets that the consumer had reached at the last check, or empty if it had not. */
    volatile List<Long> reached = List.of();

    /** The consumer's assigned partitions, refreshed about once per second. */
    volatile List<Integer> assigned = List.of();

    volatile boolean frozen;
    volatile long rebalances;

    final ConsumerPlan.Member member;
    final ConsumerStats stats;
    final RecordReader reader;

    private final StepTime time;
    private final ClientCommands commands;

    ConsumerLoop(
            LoadContext step,
            ConsumerPlan.Member member,
            ConsumerStats stats,
            RecordReader reader,
            ClientCommands commands) {
        this.time = step.time();

        this.member = member;
        this.stats = stats;
        this.reader = reader;
        this.commands = commands;
    }

    void run() {
        long began = System.nanoTime();
        long checked = began;
        long listed = began;
        while (!commands.close) {
            if (commands.stopConsumers && !frozen) {
                reader.syncPositions();
                rebalances = reader.rebalances();
                frozen = true;
            }
            long untilOpen = -time.now();
            reader.poll(Duration.ofNanos(untilOpen > 0 ? Math.min(untilOpen, POLL_NANOS) : POLL_NANOS));
            if (joinNanos == null && reader.joined()) {
                joinNanos = System.nanoTime() - began;
            }
            if (System.nanoTime() - listed > LIST_NANOS || assigned.isEmpty()) {
                assigned = Arrays.stream(reader.assigned()).boxed().toList();
                listed = System.nanoTime();
            }
            List<Long> targets = commands.targets;
            if (!targets.isEmpty() && !frozen && System.nanoTime() - checked > CHECK_NANOS) {
                reader.syncPositions();
                boolean there = reader.joined()
                        && Arrays.stream(reader.assigned())
                                .allMatch(partition -> stats.position(partition) >= targets.get(partition));

                reached = there ? targets : List.of();
                checked = System.nanoTime();
            }
        }
    }
}
