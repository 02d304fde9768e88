package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.Connection;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.engine.batch.BatchEngine;
import io.kafkabench.worker.engine.client.ClientEngine;
import io.kafkabench.worker.load.Clients;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.monitoring.Sampler;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.ParentProcess;
import io.kafkabench.worker.runtime.SharedClock;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.topics.Partitions;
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
 * Runs a worker's load on its own: the same clients, tracking IDs, histograms, statistics and sampler. This lets a
 * consumer have a core to itself and still read records that carry due times.
 *
 * <p>The arguments are produce, consume or pace, and the spec as JSON. It exits when its records are sent or its
 * window is over.
 */
public final class Generator {
    private static final StepTime TIME = new StepTime(new SharedClock(Clock.systemUTC()));

    private Generator() {}

    public static void main(String[] args) throws IOException {
        ParentProcess.onExit(() -> Runtime.getRuntime().halt(1));
        boolean consumes = args[0].equals("consume");
        RunPlanner planner = new RunPlanner(Documents.JSON.readTree(args[1]), "bench");
        Workload workload = planner.step(0, 0, null).workload();
        Clients clients = start(workload, planner.plan(0).connection(), args[0]);
        Waiter.UNSTOPPABLE.until(
                () -> clients.producers().connected()
                        && clients.consumers().groupsNotJoined().isEmpty(),
                Waiter.in(Duration.ofMinutes(1)));
        // A consumer's window opens in the past, because the records that it reads were written earlier.
        TIME.openWindowAt(Instant.now().plus(workload.timeline().warmup()).minusSeconds(consumes ? 600 : 0));
        Sampler sampler = new Sampler(workload.timeline(), workload.opensAfter(), clients, () -> 0);
        Waiter.UNSTOPPABLE.until(() -> TIME.now() >= 0, Waiter.in(Duration.ofMinutes(1)));
        Duration cpuBefore = cpu();
        while (consumes || !clients.producers().flushed()) {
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
                requireNonNull(clients.producers().metrics("", null, Histograms::encode))
                        .ackLatency())));
        System.out.printf(
                Locale.ROOT,
                "p50 %.3f ms, p99 %.3f ms, p99.9 %.3f ms, %.0f%% of a core%n",
                late.p50Ms(),
                late.p99Ms(),
                late.p999Ms(),
                100.0 * cpu().minus(cpuBefore).toNanos() / TIME.now());
        Runtime.getRuntime().halt(0);
    }

    private static Clients start(Workload workload, Connection connection, String role) {
        String topic = workload.topics().names().get(0);
        List<Long> zeros = Collections.nCopies(Integer.parseInt(topic.replaceAll("\\D", "")), 0L);
        TopicLayout layout = new TopicLayout(
                null, List.of(new TopicLayout.Topic(topic, false, null, zeros, zeros)), null, null, null, null);
        Partitions partitions = new Partitions(layout);
        // The load is planned for two workers: worker 0 has the only producer, and worker 1 the only consumer.
        int worker = role.equals("consume") ? 1 : 0;
        Clients clients = new Clients(
                new LoadContext(
                        workload,
                        layout,
                        partitions,
                        new ClientSettings(connection, new Mounts(Path.of("."))),
                        TIME,
                        worker == 0 ? Payloads.generate(workload.records(), Double.POSITIVE_INFINITY) : null,
                        null),
                worker,
                2,
                0);
        clients.start(
                role.equals("pace")
                        ? new NoOpEngine()
                        : workload.engine() == EngineKind.Batch ? new BatchEngine() : new ClientEngine());
        return clients;
    }

    private static Duration cpu() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }
}
