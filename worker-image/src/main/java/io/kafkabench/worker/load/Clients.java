package io.kafkabench.worker.load;

import io.kafkabench.protocol.plan.ConsumerDisruption;
import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.stats.ConsumerStats;
import io.kafkabench.worker.stats.ProducerStats;
import io.kafkabench.worker.stats.RecordCounts;
import io.kafkabench.worker.stats.WorkerStats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one worker's producers and consumers for one step, each on a thread of its own. */
public final class Clients implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Clients.class);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);

    private final LoadContext context;
    private final List<Integer> producerIndexes;
    private final List<ConsumerPlan.Member> members;
    private final WorkerStats stats;
    private final ClientCommands commands = new ClientCommands();
    private final Producers producers;
    private final Consumers consumers;
    private final List<Thread> threads = new ArrayList<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** {@code sketchWidth} comes from {@code DeliveryTracking}. */
    public Clients(LoadContext context, int worker, int workers, int sketchWidth) {
        this.context = context;
        this.producerIndexes = context.workload().producersOn(worker, workers);
        this.members = context.workload().consumersOn(worker, workers);
        this.stats = new WorkerStats(
                context.workload(), context.partitions().count(), producerIndexes.size() + members.size(), sketchWidth);
        this.producers = new Producers(commands, stats);
        this.consumers = new Consumers(context.workload(), commands, stats);
    }

    public void start(Engine engine, List<ConsumerDisruption> disruptions) {
        consumers.disrupted = disruptions.stream().anyMatch(each -> each.hits(context.workload()));
        for (ConsumerPlan.Member member : members) {
            ConsumerLoop loop = new ConsumerLoop(
                    context.forConsumers(),
                    member,
                    engine,
                    () -> newConsumerStats(member),
                    ConsumerDisruption.absences(disruptions, context.workload(), member.index()),
                    commands);
            consumers.loops.add(loop);
            run("consumer-" + member.group() + "-" + member.index(), loop::run, () -> loop.frozen = true, loop::close);
        }
        for (int index : producerIndexes) {
            ProducerStats own = stats.newProducer(index);
            ProducerLoop loop = new ProducerLoop(context, index, own, engine.writer(context, index, own), commands);
            producers.loops.add(loop);
            run("producer-" + index, loop::run, () -> loop.flushed = true, loop.writer::close);
        }
    }

    private ConsumerStats newConsumerStats(ConsumerPlan.Member member) {
        ConsumerStats own = stats.newConsumer(
                member.group(), context.forConsumers().partitions().count());
        if (consumers.disrupted && !context.workload().isShare()) {
            own.followHandovers();
        }
        return own;
    }

    public Producers producers() {
        return producers;
    }

    public Consumers consumers() {
        return consumers;
    }

    public WorkerStats stats() {
        return stats;
    }

    /** Returns the first exception that ended a client's thread. */
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure.get());
    }

    public RecordCounts counts(long time) {
        return stats.counts(time, !producers.flushed(), producers.loops.stream().anyMatch(loop -> loop.starved));
    }

    public void resetThrottleTime() {
        producers.loops.forEach(loop -> loop.writer.resetThrottleTime());
        consumers.loops.forEach(ConsumerLoop::resetThrottleTime);
    }

    private void run(String name, Runnable loop, Runnable ended, Runnable close) {
        threads.add(Threads.start(name, () -> {
            try {
                loop.run();
            } catch (RuntimeException | Error e) {
                if (!commands.stop || !commands.stopConsumers) {
                    failure.compareAndSet(null, e);
                }
            }
            ended.run();
            Waiter.UNSTOPPABLE.until(() -> commands.close, Long.MAX_VALUE / 2 + System.nanoTime());
            try {
                close.run();
            } catch (RuntimeException e) {
                LOG.warn("{} did not close cleanly: {}", name, e.toString());
            }
        }));
    }

    public void beginClosing() {
        consumers.stop();
        commands.close = true;
    }

    @Override
    public void close() {
        beginClosing();
        if (!producers.flushed()) {
            producers.failPending();
        }
        Waiter.UNSTOPPABLE.until(() -> threads.stream().noneMatch(Thread::isAlive), Waiter.in(CLOSE_TIMEOUT));
    }
}
