package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.cli.support.UdpRelay;
import io.kafkabench.cli.support.WorkerProcesses;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.common.requests.ProduceRequest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Tests each sign of an overloaded generator with a run that really shows it. These tests must run alone. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
@Tag("full")
class GeneratorLimitIT {
    /** A load whose compression saturates the producer's thread, while the broker has little to do. */
    private static final String CPU_HEAVY =
            "engine: Batch, records: {size: 10KiB, payload: Text}, consumers: {groups: 0}, warmup: 1s, duration: 4s, producers: {rate: 100000, config: {compression.type: zstd, compression.zstd.level: 19}}, thresholds: ['produce.recordsPerSecond >= 99000']";

    private static final List<String> ON_ONE_CORE = List.of("taskset", "-c", "0");

    private static void assertInconclusive(BenchmarkStatus status, String evidence) {
        TestRun.assertEnded(status, Phase.Inconclusive, "GeneratorLimited");
        assertThat(status.message()).containsPattern(evidence);
    }

    @Test
    void aWorkerThatUsesAllItsCpusIsInconclusive() {
        assertInconclusive(
                new TestRun(CPU_HEAVY)
                        .launchedBy(new WorkerProcesses(List.of(), List.of("-XX:ActiveProcessorCount=1")))
                        .status(),
                "used [\\d.]+ of its 1 CPUs");
    }

    @Test
    void aSaturatedThreadIsInconclusive() {
        assertInconclusive(
                new TestRun(CPU_HEAVY)
                        .launchedBy(new WorkerProcesses(List.of(), TestKafka.QUICK_JVM))
                        .status(),
                "had a thread that was busy for \\d+% of the window");
    }

    @Test
    void aThreadThatWaitsForACpuIsInconclusive() throws Exception {
        List<Process> others = new ArrayList<>();
        try {
            TestRun run = new TestRun(CPU_HEAVY)
                    .launchedBy(new WorkerProcesses(ON_ONE_CORE, TestKafka.QUICK_JVM))
                    .beforeStart(now -> {
                        for (int i = 0; i < 3; i++) {
                            others.add(new ProcessBuilder(Stream.concat(
                                                    ON_ONE_CORE.stream(), Stream.of("sh", "-c", "while :; do :; done"))
                                            .toList())
                                    .start());
                        }
                    });
            assertInconclusive(run.status(), "was never idle, and waited for a CPU");
        } finally {
            others.forEach(Process::destroyForcibly);
        }
    }

    /** Runs a benchmark while forcing garbage collections, which pause the workers because they share this JVM. */
    private static BenchmarkStatus withCollections(String rule, int restsPerPause) {
        TestRun run = new TestRun(
                "engine: Batch, producers: {rate: 500}, consumers: {groups: 0}, duration: 5s, thresholds: ['%s']"
                        .formatted(rule));
        return run.meanwhile(started -> {
                    List<Object> live =
                            Stream.generate(Object::new).limit(4_000_000).toList();
                    while (!run.latest().phase().isOutcome()) {
                        long began = System.nanoTime();
                        System.gc();
                        Waiter.UNSTOPPABLE.pause(Duration.ofNanos(restsPerPause * (System.nanoTime() - began)));
                    }
                    assertThat(live).as("what made each collection take time").isNotEmpty();
                })
                .status();
    }

    @Test
    void heavyGarbageCollectionIsInconclusive() {
        assertInconclusive(
                withCollections("ackLatency.p99Ms < 15", 3), "held up for [.\\d]+ms while it collected garbage");
    }

    @Test
    void aRareGcPauseLongerThanTheMissIsInconclusive() {
        assertInconclusive(
                withCollections("ackLatency.p99Ms < 25", 20), "held up for [.\\d]+ms while it collected garbage");
    }

    @Test
    void aPausedWorkerIsInconclusive() {
        AtomicLong pid = new AtomicLong();
        Launcher processes = new WorkerProcesses(List.of(), List.of("-Dpaused.worker"));
        TestRun run = new TestRun(
                        "producers: {rate: 100}, warmup: 1s, duration: 7s, thresholds: ['ackLatency.p99Ms < 1500']")
                .launchedBy(processes)
                .midWindow(now -> {
                    pid.set(ProcessHandle.current()
                            .children()
                            .filter(child ->
                                    child.info().commandLine().orElse("").contains("-Dpaused.worker"))
                            .findFirst()
                            .orElseThrow()
                            .pid());
                    TestRun.signal("STOP", pid.get());
                    Thread.sleep(3000);
                    TestRun.signal("CONT", pid.get());
                });
        assertInconclusive(run.status(), "a worker was itself held up for [23][.\\d]*s");
    }

    @Test
    void aWorkerThatStartsLateIsInconclusive() {
        BenchmarkStatus status = new TestRun(
                        "engine: Batch, producers: {rate: 100}, duration: 6s, thresholds: ['ackLatency.maxMs < 1000']")
                .beforeStart(now -> Thread.sleep(2500))
                .status();
        assertInconclusive(status, "learnt of the start \\d+ms late");
        assertThat(TestRun.warningReasons(status)).contains("StartedLate");
    }

    @Test
    void aBufferTooSmallForABatchPerPartitionIsInconclusive() {
        // With room for one batch, each record waits for the round trip of the one before.
        BenchmarkStatus status = new TestRun(
                        "topic: {partitions: 50}, records: {keys: {distribution: Uniform}}, consumers: {groups: 0}, producers: {rate: 20000, config: {batch.size: 1048576, buffer.memory: 1048576, linger.ms: 100}}, duration: 3s, thresholds: ['produce.recordsPerSecond >= 19000']")
                .status();
        assertInconclusive(status, "waited for buffer space .* because its batches do not fit");
        assertThat(TestRun.warning(status, "BufferTooSmall"))
                .containsPattern("batch.size of 1MiB .* buffer.memory of 1MiB");
        assertThat(TestRun.warning(status, "RateNotReached")).doesNotContain("add partitions");
    }

    @Test
    void aClockErrorLargerThanTheMarginIsInconclusive() throws Exception {
        try (UdpRelay relay = new UdpRelay(Duration.ofMillis(600))) {
            TestRun.assertEnded(
                    new TestRun(
                                    "workers: {count: 2}, producers: {count: 1, rate: 50}, consumers: {perGroup: 1}, duration: 2s, thresholds: ['endToEndLatency.maxMs < 100']")
                            .withPeerTrafficThrough(relay)
                            .status(),
                    Phase.Inconclusive,
                    "ClockUncertain");
        }
    }

    @Test
    void uncorrectedClocksRaiseANegativeLatencyWarning() throws Exception {
        BenchmarkStatus status = new TestRun(
                        "workers: {count: 2}, producers: {count: 1, rate: 50}, consumers: {perGroup: 1}, warmup: 1s, duration: 2s")
                .withPeerTrafficBlocked()
                .clockErrors(worker -> Duration.ofMillis(-500L * worker))
                .status();
        assertThat(TestRun.warning(status, "NegativeLatency")).contains("seemed to arrive before they were due");
    }

    @Test
    void aMissWithHealthyWorkersFailsTheRun() {
        String slowBroker = TestKafka.get().proxy.connectionWith((request, broker) -> {
            Thread.sleep(request instanceof ProduceRequest ? 400 : 0);
            return broker.answer();
        });
        TestRun.assertEnded(
                new TestRun(slowBroker + "producers: {rate: 2}, duration: 3s, thresholds: ['ackLatency.p99Ms < 100']")
                        .status(),
                Phase.Failed,
                "ThresholdsMissed");
        TestRun.assertEnded(
                new TestRun(
                                slowBroker
                                        + "producers: {config: {batch.size: 0}}, consumers: {groups: 0}, search: {minRate: 20, maxRate: 21}, duration: 2s, drainTimeout: 20s, topic: {partitions: 1}")
                        .status(),
                Phase.Failed,
                "NotSustained");
    }
}
