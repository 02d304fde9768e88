package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.process.ChildJvm;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.worker.runtime.Threads;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Kills brokers during runs. Both engines run at once, because a cluster of three is slow to start. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
@Tag("full")
class BrokerLossIT {

    private static List<String> eachEngine(String spec) {
        return Stream.of("Client", "Batch")
                .map(engine -> "engine: " + engine + ", " + spec)
                .toList();
    }

    /** Runs the specs in parallel, and injects the fault once all of them are measuring. */
    private static List<RunResult> runWithFault(List<String> specs, Runnable fault) {
        CyclicBarrier measuring = new CyclicBarrier(specs.size(), fault);
        return specs.stream()
                .map(spec -> CompletableFuture.supplyAsync(
                        () -> new TestRun(spec)
                                .midWindow(now -> measuring.await(1, TimeUnit.MINUTES))
                                .result(),
                        work -> Threads.start("run", work)))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .toList();
    }

    @Test
    void losingOneOfThreeBrokersCausesAStallAndLosingAllNeverPasses() throws Exception {
        Map<String, String> quickFailover =
                Map.of("broker.session.timeout.ms", "3000", "broker.heartbeat.interval.ms", "500");
        try (EmbeddedKafka kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                        "127.0.0.1", 0, 3, settings -> settings.putAll(quickFailover), TestKafka.QUICK_JVM),
                () -> false)) {
            String connection = "kafka: {bootstrapServers: '" + kafka.bootstrapServers() + "'}, ";
            String spec = connection + "producers: {rate: 500, config: {acks: all}}, ";
            try (Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
                admin.createTopics(List.of(new NewTopic("theirs", 1, (short) 3)))
                        .all()
                        .get();
            }

            assertThat(runWithFault(
                            eachEngine(
                                    spec
                                            + "topic: {partitions: 6, config: {min.insync.replicas: 2}}, duration: 10s, drainTimeout: 90s"),
                            kafka.brokers().get(1)::kill))
                    .allSatisfy(result -> {
                        assertThat(result.status().phase())
                                .as(result.status().message())
                                .isEqualTo(Phase.Passed);
                        assertThat(result.status().results().delivery())
                                .extracting(Delivery::lost, Delivery::unread)
                                .containsExactly(0L, 0L);
                        assertThat(result.status().results().consume().records())
                                .isEqualTo(5000);
                        assertThat(result.status().results().produce().longestStallMs())
                                .isGreaterThan(2000);
                    });

            List<String> specs = new ArrayList<>(
                    eachEngine(spec + "topic: {replicationFactor: 2}, duration: 14s, drainTimeout: 2s"));
            specs.add(
                    connection
                            + "engine: Batch, topic: {existing: [theirs]}, producers: {count: 0}, consumers: {startFrom: Latest}, duration: 15s");
            Stream.of("Client", "Batch")
                    .forEach(
                            engine -> specs.add(
                                    connection + "engine: " + engine
                                            + ", topic: {replicationFactor: 2}, records: {size: 100}, backlog: {records: 20000}, consumers: {processingTime: 20ms, config: {max.partition.fetch.bytes: 20000}}"));
            AtomicReference<Instant> killed = new AtomicReference<>();
            List<RunResult> withoutBrokers = runWithFault(specs, () -> {
                kafka.brokers().forEach(ChildJvm::kill);
                killed.set(Instant.now());
            });
            assertThat(withoutBrokers.subList(3, 5)).allSatisfy(result -> {
                TestRun.assertEnded(result.status(), Phase.Error, "KafkaUnreachable");
                assertThat(result.status().run().completionTime())
                        .isBefore(killed.get().plusSeconds(90));
            });
            assertThat(withoutBrokers.get(2).status().reason()).isEqualTo("KafkaUnreachable");
            assertThat(withoutBrokers.subList(0, 2)).allSatisfy(result -> {
                Produce produce = result.status().results().produce();
                assertThat(result.status().phase()).isEqualTo(Phase.Failed);
                assertThat(produce.records() + produce.failed() + produce.unsent())
                        .isEqualTo(7000);
                assertThat(result.steps().get(0).failures().get("Unanswered").records())
                        .isEqualTo(produce.failed())
                        .isPositive();
                assertThat(produce.records()).isLessThan(6000);
                assertThat(result.status().results().ackLatency().maxMs()).isGreaterThan(3000);
                assertThat(result.status().warnings())
                        .filteredOn(warning -> warning.reason().equals("CleanUpIncomplete"))
                        .singleElement()
                        .asString()
                        .contains(result.status().run().id() + "-s0-t0");
            });
        }
    }
}
