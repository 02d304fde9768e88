package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.plan.Connection;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.worker.ParentProcess;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.client.ClientEngine;
import io.kafkabench.worker.clock.SharedClock;
import io.kafkabench.worker.clock.StepTime;
import io.kafkabench.worker.connect.ClientSettings;
import io.kafkabench.worker.connect.Mounts;
import io.kafkabench.worker.engine.Clients;
import io.kafkabench.worker.engine.StepContext;
import io.kafkabench.worker.payload.Payloads;
import io.kafkabench.worker.payload.Routing;
import io.kafkabench.worker.topics.Partitions;
import io.kafkabench.worker.watch.Sampler;
import io.kafkabench.worker.wire.BatchEngine;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;

/**
 * A worker's load without its driver: the same clients, stamps, histograms, accounts and sampler. It is what lets a
 * consumer have a core to itself and still read records that have due times.
 *
 * <p>Arguments: produce, consume or pace, and the spec as JSON. It ends when its records are sent or its window is over.
 */
public final class Generator {
    private static final StepTime TIME = new StepTime(new SharedClock(Clock.systemUTC()));

    private Generator() {}

    public static void main(String[] args) throws IOException {
        ParentProcess.onExit(() -> Runtime.getRuntime().halt(1));
        boolean consumes = args[0].equals("consume");
        Campaign campaign = new Campaign(Documents.JSON.readTree(args[1]), "bench");
        StepPlan plan = campaign.step(0, 0, null).plan();
        Clients clients = start(plan, campaign.plan(0).connection(), args[0]);
        Waiter.UNSTOPPABLE.until(
                () -> clients.producersConnected() && clients.groupsNotJoined().isEmpty(),
                Waiter.in(Duration.ofMinutes(1)));
        // A consumer's window opens in the past, as that of the records that it reads did.
        TIME.openWindowAt(Instant.now().plus(plan.timeline().warmup()).minusSeconds(consumes ? 600 : 0));
        Sampler sampler = new Sampler(plan.timeline(), clients, () -> 0);
        Waiter.UNSTOPPABLE.until(() -> TIME.now() >= 0, Waiter.in(Duration.ofMinutes(1)));
        Duration cpuBefore = cpu();
        while (consumes || !clients.answered()) {
            clients.failure().ifPresent(failure -> {
                throw new IllegalStateException(failure);
            });
            LockSupport.parkNanos(20_000_000);
            if (TIME.now() >= sampler.next()) {
                sampler.sample(TIME.now());
            }
        }
        sampler.sample(TIME.now());
        Latency late = requireNonNull(Histograms.summarize(Histograms.add(
                Histograms.fine(),
                requireNonNull(clients.sent("", null, null, Histograms::encode)).ackLatency())));
        System.out.printf(
                Locale.ROOT,
                "p50 %.3f ms, p99 %.3f ms, p99.9 %.3f ms, %.0f%% of a core%n",
                late.p50Ms(),
                late.p99Ms(),
                late.p999Ms(),
                100.0 * cpu().minus(cpuBefore).toNanos() / TIME.now());
        Runtime.getRuntime().halt(0);
    }

    private static Clients start(StepPlan plan, Connection connection, String role) {
        String topic = plan.topics().names().get(0);
        List<Long> zeros = Collections.nCopies(Integer.parseInt(topic.replaceAll("\\D", "")), 0L);
        Layout layout = new Layout(null, List.of(new Layout.Topic(topic, false, null, zeros, zeros)), null, null);
        Partitions partitions = new Partitions(layout);
        // Of two workers, the first has the one producer and the second the one consumer.
        int worker = role.equals("consume") ? 1 : 0;
        Clients clients = new Clients(
                new StepContext(
                        plan,
                        layout,
                        partitions,
                        new ClientSettings(connection, new Mounts(Path.of("."))),
                        TIME,
                        worker == 0 ? Payloads.generate(plan.records(), Double.POSITIVE_INFINITY) : null,
                        producer -> new Routing(plan.records(), partitions, new double[0], producer, 1)),
                worker,
                2);
        clients.start(
                role.equals("pace")
                        ? new Sink()
                        : plan.engine() == EngineKind.Batch ? new BatchEngine() : new ClientEngine(),
                worker,
                2);
        return clients;
    }

    private static Duration cpu() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }
}
