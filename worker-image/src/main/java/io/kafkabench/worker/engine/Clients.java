package io.kafkabench.worker.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.core.plan.ClientConfig;
import io.kafkabench.worker.Threads;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.link.Counts;
import io.kafkabench.worker.tally.ConsumerTally;
import io.kafkabench.worker.tally.ProducerTally;
import io.kafkabench.worker.tally.Tallies;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One worker's producers and consumers for one step, each on a thread of its own. The worker's main thread drives them. */
public final class Clients implements AutoCloseable {
    private static final Duration SETTLE = Duration.ofSeconds(5);

    private final StepContext step;
    private final Tallies tallies;
    private final Cues cues = new Cues();
    private final List<ProducerLoop> producers = new CopyOnWriteArrayList<>();
    private final List<ConsumerLoop> consumers = new CopyOnWriteArrayList<>();
    private final List<Thread> threads = new ArrayList<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    public Clients(StepContext step, int worker, int workers) {
        this.step = step;
        this.tallies = new Tallies(
                step.plan(),
                step.partitions().count(),
                step.plan().producers().on(worker, workers).size()
                        + step.plan().consumers().on(worker, workers).size());
    }

    public void start(Engine engine, int worker, int workers) {
        for (ConsumerPlan.Member member : step.plan().consumers().on(worker, workers)) {
            ConsumerTally tally = tallies.newConsumer(member.group());
            ConsumerLoop loop = new ConsumerLoop(
                    step, member, tally, engine.reader(step, member, new Intake(step, tally, cues)), cues);
            consumers.add(loop);
            run(
                    "consumer-" + member.group() + "-" + member.index(),
                    loop::run,
                    () -> loop.frozen = true,
                    loop.reader::close);
        }
        for (int index : step.plan().producers().on(worker, workers)) {
            ProducerTally tally = tallies.newProducer(index);
            ProducerLoop loop = new ProducerLoop(step, index, tally, engine.writer(step, index, tally), cues);
            producers.add(loop);
            run("producer-" + index, loop::run, () -> loop.answered = true, loop.writer::close);
        }
    }

    private void run(String name, Runnable loop, Runnable ended, Runnable close) {
        threads.add(Threads.start(name, () -> {
            try {
                loop.run();
            } catch (RuntimeException | Error e) {
                if (!cues.halt || !cues.frozen) {
                    failure.compareAndSet(null, e);
                }
            }
            ended.run();
            Waiter.UNSTOPPABLE.until(() -> cues.close, Long.MAX_VALUE / 2 + System.nanoTime());
            try {
                close.run();
            } catch (RuntimeException e) {
                LoggerFactory.getLogger(Clients.class).warn("{} did not close cleanly: {}", name, e.toString());
            }
        }));
    }

    /** The first exception that ended a client's thread. */
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure.get());
    }

    public Tallies tallies() {
        return tallies;
    }

    public boolean hasProducers() {
        return !producers.isEmpty();
    }

    public boolean producersConnected() {
        return producers.stream().allMatch(producer -> producer.connected);
    }

    /** The groups that still lack one of this worker's consumers. */
    public List<String> groupsNotJoined() {
        return consumers.stream()
                .filter(consumer -> consumer.joinNanos == null)
                .map(consumer -> step.plan().consumers().groupName(consumer.member.group()))
                .distinct()
                .toList();
    }

    public void fill() {
        cues.fill = true;
    }

    public boolean filled() {
        return producers.stream().allMatch(producer -> producer.filled);
    }

    public void takeCreditFrom(LongSupplier allowance) {
        cues.allowance = allowance;
    }

    public Counts counts(long time) {
        return tallies.counts(time, !answered(), producers.stream().anyMatch(producer -> producer.starved));
    }

    public long pausedNanos() {
        return producers.isEmpty() ? 0 : producers.get(0).pausedNanos;
    }

    /** {@code drained} is true if this is the planned end of a drain test. */
    public void haltProducers(boolean drained) {
        if (drained) {
            cues.drainedAt = Math.min(cues.drainedAt, step.time().now());
        }
        cues.halt = true;
    }

    /** When the last producer stopped sending; empty while one has not. */
    public OptionalLong sendingEnded() {
        return producers.stream().anyMatch(producer -> producer.stoppedAt == null)
                ? OptionalLong.empty()
                : OptionalLong.of(producers.stream()
                        .mapToLong(producer -> requireNonNull(producer.stoppedAt))
                        .max()
                        .orElse(0));
    }

    public boolean answered() {
        return producers.stream().allMatch(producer -> producer.answered);
    }

    /** Counts every send that is still unanswered as failed. */
    public void abandonSends() {
        cues.halt = true;
        producers.stream()
                .filter(producer -> !producer.answered)
                .forEach(producer -> Threads.start("abandon", producer.writer::abandon));
        Waiter.UNSTOPPABLE.until(this::answered, Waiter.in(SETTLE));
        producers.forEach(producer -> producer.tally.failUnanswered());
    }

    public void readUpTo(List<Long> offsets) {
        cues.targets = offsets;
    }

    public boolean reached(List<Long> offsets) {
        return consumers.stream().allMatch(consumer -> consumer.reached.equals(offsets));
    }

    /** The partitions that this worker's consumers read. */
    public List<Integer> assignedPartitions() {
        return consumers.stream()
                .flatMap(consumer -> consumer.assigned.stream())
                .distinct()
                .toList();
    }

    /** What the consumers read from now on counts toward no rate. */
    public void closeWindow(long now) {
        consumers.forEach(consumer -> consumer.tally.closeWindow(now));
    }

    /** Has the consumers take no more records, and does not wait for them. */
    public void stopConsuming() {
        cues.frozen = true;
    }

    /** Returns once the consumers have stopped, so that their counts are final. */
    public void freeze() {
        stopConsuming();
        long slowest = ClientConfig.longestProcessingTime(step.plan()).toNanos();
        Waiter.UNSTOPPABLE.until(
                () -> consumers.stream().allMatch(consumer -> consumer.frozen), Waiter.in(SETTLE.plusNanos(slowest)));
    }

    /** After {@link #freeze}: notes it for each consumer that has read the partition up to {@code end}. */
    public void noteLogEnd(int partition, long end, boolean settled) {
        consumers.stream()
                .filter(consumer -> consumer.tally.position(partition) >= end)
                .forEach(consumer -> consumer.tally.foundAtEnd(partition, settled));
    }

    /** After {@link #freeze}: moves each consumer that has read the partition up to {@code end} on to {@code formerEnd}. */
    public void skipRemoved(int partition, long end, long formerEnd) {
        consumers.stream()
                .filter(consumer -> consumer.tally.position(partition) >= end)
                .forEach(consumer -> consumer.tally.skipRemoved(partition, formerEnd));
    }

    public void resetThrottleTime() {
        producers.forEach(producer -> producer.writer.resetThrottleTime());
        consumers.forEach(consumer -> consumer.reader.resetThrottleTime());
    }

    public List<ClientGauges> producerGauges() {
        return producers.stream().map(producer -> producer.writer.gauges()).toList();
    }

    public List<ClientGauges> consumerGauges() {
        return consumers.stream().map(consumer -> consumer.reader.gauges()).toList();
    }

    public Figures.@Nullable Sent sent(
            String acks, @Nullable Long wireBytes, @Nullable Double compression, Function<Histogram, String> encode) {
        return producers.isEmpty()
                ? null
                : tallies.sent(
                        producers.stream().mapToLong(ProducerLoop::end).max().orElseThrow(),
                        producers.stream()
                                .map(producer -> producer.stop)
                                .max(Comparator.naturalOrder())
                                .orElseThrow(),
                        acks,
                        wireBytes,
                        compression,
                        encode);
    }

    public Figures.@Nullable Received received(boolean caughtUp, Function<Histogram, String> encode) {
        return consumers.isEmpty()
                ? null
                : tallies.received(
                        consumers.stream()
                                .mapToLong(consumer -> requireNonNullElse(consumer.joinNanos, 0L))
                                .max()
                                .orElseThrow(),
                        caughtUp,
                        consumers.stream()
                                .mapToLong(consumer -> consumer.rebalances)
                                .sum(),
                        encode);
    }

    @Override
    public void close() {
        cues.frozen = true;
        cues.close = true;
        if (!answered()) {
            abandonSends();
        }
        Waiter.UNSTOPPABLE.until(() -> threads.stream().noneMatch(Thread::isAlive), Waiter.in(SETTLE));
    }
}
