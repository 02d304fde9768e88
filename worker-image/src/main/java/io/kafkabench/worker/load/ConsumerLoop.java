package io.kafkabench.worker.load;

import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.protocol.plan.ConsumerDisruption;
import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.stats.ConsumerStats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.UnreleasedInstanceIdException;
import org.jspecify.annotations.Nullable;

/** Polls one member of a group, and carries out its disruptions. Otherwise it stays until it is closed, because leaving would rebalance the others. */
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

    /** The group's generation when the window opened, and the latest. Each is 0 if the consumer saw none. */
    volatile int firstGeneration;

    volatile int generation;

    /** A consumer that starts again knows nothing of its earlier life, so it has new statistics. */
    volatile ConsumerStats stats;

    final ConsumerPlan.Member member;
    private final LoadContext step;
    private final StepTime time;
    private final ClientCommands commands;
    private final Engine engine;
    private final Supplier<ConsumerStats> newStats;
    private final List<ConsumerDisruption.Absence> absences;
    private final List<ClientGauges> earlierGauges = new ArrayList<>();
    private @Nullable RecordReader reader;

    ConsumerLoop(
            LoadContext step,
            ConsumerPlan.Member member,
            Engine engine,
            Supplier<ConsumerStats> newStats,
            List<ConsumerDisruption.Absence> absences,
            ClientCommands commands) {
        this.step = step;
        this.time = step.time();
        this.member = member;
        this.engine = engine;
        this.newStats = newStats;
        this.absences = absences;
        this.commands = commands;
        this.stats = newStats.get();
        if (member.index() < step.workload().consumers().perGroup()) {
            this.reader = engine.reader(step, member, new RecordHandler(step, stats, commands));
        } else {
            this.joinNanos = 0L;
        }
    }

    void run() {
        for (ConsumerDisruption.Absence absence : absences) {
            pollUntil(absence.from());
            if (!commands.stopConsumers) {
                leave(absence.action());
            }
            Waiter.UNSTOPPABLE.until(
                    () -> commands.stopConsumers || time.now() >= absence.to(), Waiter.in(Duration.ofDays(365)));
            if (reader == null && !commands.stopConsumers) {
                open();
            }
        }
        pollUntil(Long.MAX_VALUE);
    }

    private void open() {
        RecordReader opened = engine.reader(step, member, new RecordHandler(step, stats, commands));
        synchronized (this) {
            reader = opened;
        }
    }

    private void leave(DisruptionAction action) {
        long now = time.now();
        Stream.ofNullable(reader)
                .flatMapToInt(own -> Arrays.stream(own.assigned()))
                .forEach(partition -> stats.stopReading(partition, now));
        if (action != DisruptionAction.Freeze) {
            retire().ifPresent(action == DisruptionAction.Kill ? RecordReader::kill : RecordReader::shutDown);
            stats = newStats.get();
        }
    }

    private synchronized Optional<RecordReader> retire() {
        Optional<RecordReader> last = Optional.ofNullable(reader);
        last.ifPresent(each -> earlierGauges.add(each.gauges()));
        reader = null;
        assigned = List.of();
        return last;
    }

    private void pollUntil(long end) {
        long began = System.nanoTime();
        long checked = began;
        long listed = began;
        while (!commands.close && reader != null && time.now() < end) {
            RecordReader own = reader;
            if (commands.stopConsumers && !frozen) {
                own.syncPositions();
                rebalances = own.rebalances();
                frozen = true;
            }
            long now = time.now();
            try {
                own.poll(Duration.ofNanos(Math.max(0, Math.min(now < 0 ? -now : end - now, POLL_NANOS))));
            } catch (UnreleasedInstanceIdException e) {
                startAgain();
                continue;
            }
            noteGeneration(own.generation());
            if (joinNanos == null && own.joined()) {
                joinNanos = System.nanoTime() - began;
            }
            if (System.nanoTime() - listed > LIST_NANOS || assigned.isEmpty()) {
                assigned = Arrays.stream(own.assigned()).boxed().toList();
                listed = System.nanoTime();
            }
            List<Long> targets = commands.targets;
            if (!targets.isEmpty() && !frozen && System.nanoTime() - checked > CHECK_NANOS) {
                own.syncPositions();
                boolean there = own.joined()
                        && Arrays.stream(own.assigned())
                                .allMatch(partition -> stats.position(partition) >= targets.get(partition));
                reached = there ? targets : List.of();
                checked = System.nanoTime();
            }
        }
    }

    /** With the new group protocol, a static member cannot return until its killed session has expired. An application would crash and be restarted. */
    private void startAgain() {
        retire().ifPresent(RecordReader::kill);
        if (!Waiter.UNSTOPPABLE.until(() -> commands.stopConsumers, Waiter.in(Duration.ofSeconds(1)))) {
            open();
        }
    }

    private void noteGeneration(int seen) {
        if (seen > generation && !frozen) {
            long now = time.now();
            generation = seen;
            firstGeneration = now < 0 ? seen : firstGeneration;
            stats.sawGeneration(seen, now);
        }
    }

    /** Returns those of its earlier lives too, so that their totals never fall. */
    synchronized List<ClientGauges> gauges() {
        return Stream.concat(Stream.ofNullable(reader).map(RecordReader::gauges), earlierGauges.stream())
                .toList();
    }

    synchronized void resetThrottleTime() {
        Optional.ofNullable(reader).ifPresent(RecordReader::resetThrottleTime);
    }

    void close() {
        Optional.ofNullable(reader).ifPresent(RecordReader::close);
    }
}
