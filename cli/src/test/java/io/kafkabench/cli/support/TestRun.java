package io.kafkabench.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.BrokerSignals;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.input.BenchmarkFile;
import io.kafkabench.cli.input.LocalSpec;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.cli.local.Launcher;
import io.kafkabench.cli.local.LocalRun;
import io.kafkabench.cli.local.ProcessLauncher;
import io.kafkabench.cli.output.ResourceFormat;
import io.kafkabench.cli.process.ScratchFolder;
import io.kafkabench.core.memory.WorkerMemory;
import io.kafkabench.protocol.kubernetes.ExitCodes;
import io.kafkabench.worker.Worker;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.control.FileControlStore;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A local run against a real broker. Its workers are threads, which start quickly and can be given a wrong clock. */
public final class TestRun implements Launcher {
    private final ObjectNode spec;
    private final List<Object> documents = new ArrayList<>();
    private final Map<String, Step> hooks = new HashMap<>();
    private IntFunction<Duration> clockErrors = worker -> Duration.ZERO;
    private InetSocketAddress peerAddress =
            new InetSocketAddress(InetAddress.getLoopbackAddress().getHostAddress(), 0);
    private volatile boolean cancelled;
    private volatile BenchmarkStatus latest = BenchmarkStatus.NONE;
    private final Set<String> reasons = new LinkedHashSet<>();
    private final List<FutureTask<Void>> background = new ArrayList<>();
    private Launcher launcher = this;
    private Path folder;
    private EmbeddedKafka disrupted;
    private List<String> zones = List.of();

    public interface Step {
        void take(BenchmarkStatus status) throws Exception;
    }

    /** Takes the spec as a YAML map without its braces. By default it runs for one second on the shared broker. */
    public TestRun(String yaml) {
        spec = (ObjectNode) YamlDocument.parse("test", "{" + yaml + "}").get(0).root();
        if (!spec.path("kafka").has("bootstrapServers") && !spec.path("kafka").has("configSecret")) {
            spec.withObject("kafka").put("bootstrapServers", TestKafka.get().address());
        }
        spec.putIfAbsent("warmup", TextNode.valueOf("0s"));
        if (spec.has("workloads")) {
            spec.get("workloads").forEach(workload -> speedUp((ObjectNode) workload));
            return;
        }
        if (!spec.has("phases")
                && !spec.has("backlog")
                && !spec.path("producers").has("records")
                && spec.at("/producers/count").asInt(1) > 0) {
            spec.putIfAbsent("duration", TextNode.valueOf("1s"));
        }
        speedUp(spec);
    }

    private void speedUp(ObjectNode load) {
        if (!load.path("topic").has("existing") && !load.path("topic").has("of")) {
            load.withObject("topic").putIfAbsent("partitions", IntNode.valueOf(2));
        }
        if (load.at("/consumers/groups").asInt(1) > 0
                && !load.at("/consumers/config").has("group.protocol")
                && !spec.path("engine").asText().equals("Batch")
                && !spec.path("sweep").toString().matches(".*(Batch|Share).*")
                && !load.at("/consumers/type").asText().equals("Share")) {
            load.withObject("/consumers/config")
                    .put("heartbeat.interval.ms", 300)
                    .put("fetch.max.wait.ms", 100);
        }
    }

    public TestRun secret(String name, Map<String, ?> data) {
        return document("Secret", "data", name, data);
    }

    public TestRun configMap(String name, Map<String, ?> data) {
        return document("ConfigMap", "binaryData", name, data);
    }

    private TestRun document(String kind, String field, String name, Map<String, ?> data) {
        documents.add(Map.of(
                "kind",
                kind,
                "metadata",
                Map.of("name", name),
                field,
                data.entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey,
                                entry -> entry.getValue() instanceof String text
                                        ? text.getBytes(UTF_8)
                                        : entry.getValue()))));
        return this;
    }

    /** Returns the spec fields that connect to this cluster and scrape it. */
    public static String on(EmbeddedKafka kafka) {
        return "kafka: {bootstrapServers: '" + kafka.bootstrapServers() + "'}, " + monitoring(kafka);
    }

    public static String monitoring(EmbeddedKafka kafka) {
        return kafka.metricsUrls().isEmpty()
                ? ""
                : IntStream.range(0, kafka.metricsUrls().size())
                        .mapToObj(id -> "{broker: " + id + ", url: '"
                                + kafka.metricsUrls().get(id) + "'}")
                        .collect(joining(", ", "monitoring: {endpoints: [", "]}, "));
    }

    /** Lets the run disrupt these brokers, as {@code --embedded} does. */
    public TestRun disrupting(EmbeddedKafka kafka) {
        disrupted = kafka;
        return this;
    }

    public TestRun zones(String... names) {
        zones = List.of(names);
        return this;
    }

    public TestRun clockErrors(IntFunction<Duration> errors) {
        clockErrors = errors;
        return this;
    }

    /** Blocks UDP between workers: worker 0 listens on loopback, but advertises an address where nothing listens. */
    public TestRun withPeerTrafficBlocked() throws UnknownHostException {
        peerAddress = new InetSocketAddress(InetAddress.getByAddress("127.0.0.2", new byte[] {127, 0, 0, 1}), 0);
        return this;
    }

    public TestRun withPeerTrafficThrough(UdpRelay relay) throws UnknownHostException {
        peerAddress = relay.workerAddress();
        return this;
    }

    /** Runs the workers as processes, with the memory that users' workers get. */
    public TestRun inProcesses() {
        return launchedBy(new ProcessLauncher(List.of()));
    }

    public TestRun launchedBy(Launcher other) {
        launcher = other;
        return this;
    }

    /** Runs the step on its own thread once the start time is set. The result is returned only after it finishes. */
    public TestRun meanwhile(Step step) {
        return beforeStart(status -> {
            FutureTask<Void> task = new FutureTask<>(() -> {
                step.take(status);
                return null;
            });
            background.add(task);
            Threads.start("meanwhile", task);
        });
    }

    public BenchmarkStatus latest() {
        return latest;
    }

    /** Returns every reason that the status has shown. */
    public Set<String> reasons() {
        return reasons;
    }

    /** Returns the folder that holds the run's control document and reports. */
    public Path folder() {
        return folder;
    }

    /** Runs the step once the start time is set, before any worker is told of it. */
    public TestRun beforeStart(Step step) {
        hooks.put("start", step);
        return this;
    }

    /** Runs the step once the status has live metrics. The state machine is paused until it returns. */
    public TestRun midWindow(Step step) {
        hooks.put("window", step);
        return this;
    }

    /** Runs the step once the topics' names are in the status, before the topics are created. */
    public TestRun beforeTopics(Step step) {
        hooks.put("named", step);
        return this;
    }

    public void cancel() {
        cancelled = true;
    }

    public Results passed() {
        BenchmarkStatus status = status();
        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Passed);
        return status.results();
    }

    public BenchmarkStatus status() {
        return result().status();
    }

    public StepResult step() {
        RunResult result = result();
        assertThat(result.status().phase()).as(result.status().message()).isEqualTo(Phase.Passed);
        return result.steps().get(0);
    }

    public RunResult result() {
        try (ScratchFolder folder = ScratchFolder.create()) {
            this.folder = folder.path();
            String text = Stream.concat(Stream.of(ResourceFormat.resource("test", spec)), documents.stream())
                    .map(Documents::write)
                    .collect(joining("\n---\n"));
            LocalSpec local = new LocalSpec(BenchmarkFile.read(
                    Files.writeString(folder.path().resolve("test.yaml"), text).toString(), null));
            Mounts mounts = local.mount(local.check(), folder.path().resolve("mounts"), true);
            BrokerSignals signals = disrupted == null ? null : new BrokerSignals(disrupted, mounts);
            RunResult result;
            try (signals) {
                result = new LocalRun(folder.path(), mounts, launcher, List.of(), zones)
                        .run("test", local.json(), () -> cancelled, this::observe);
            }
            background.forEach(task -> Waiter.UNSTOPPABLE.get(task, Waiter.in(Duration.ofMinutes(1))));
            assertThat(Documents.write(result))
                    .as("every password in these tests holds this word")
                    .doesNotContain("MARKER", "PRIVATE KEY");
            return result;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void observe(BenchmarkStatus status) {
        latest = status;
        reasons.add(status.reason());
        boolean measuring = Set.of("WarmingUp", "Measuring").contains(String.valueOf(status.reason()));
        boolean live = measuring
                && (status.summary().produce() != null || status.summary().consume() != null);
        Step step = hooks.remove(
                live ? "window" : measuring ? "start" : status.run().kafkaObjects() != null ? "named" : "");
        try {
            if (step != null) {
                step.take(status);
            }
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public Launched worker(WorkerMemory memory, int index, Path folder, Mounts mounts) {
        Worker worker = new Worker(
                new Worker.Identity(index, "thread", null, peerAddress),
                new FileControlStore(folder, index),
                mounts,
                Clock.offset(Clock.systemUTC(), clockErrors.apply(index)));
        FutureTask<Boolean> running = new FutureTask<>(worker::run);
        Threads.start("worker-" + index, running);
        return new Launched() {
            @Override
            public Optional<Notice> exit() {
                return Optional.ofNullable(
                        running.isDone() ? ExitCodes.explain(Waiter.UNSTOPPABLE.get(running, 0) ? 0 : 1, "") : null);
            }

            @Override
            public void kill() {
                worker.terminate();
                Waiter.UNSTOPPABLE.until(running::isDone, Waiter.in(Duration.ofMinutes(1)));
            }
        };
    }

    /** Asserts that the status has exactly one warning with this reason, and returns its message. */
    public static String warning(BenchmarkStatus status, String reason) {
        assertThat(status.warnings())
                .as(status.message())
                .filteredOn(Notice::reason, reason)
                .hasSize(1);
        return status.warnings().stream()
                .filter(warning -> warning.reason().equals(reason))
                .findFirst()
                .orElseThrow()
                .message();
    }

    public static List<String> warningReasons(BenchmarkStatus status) {
        return Stream.ofNullable(status.warnings())
                .flatMap(List::stream)
                .map(Notice::reason)
                .toList();
    }

    public static void assertEnded(BenchmarkStatus status, Phase phase, String reason) {
        assertThat(status.phase() + " " + status.reason()).as(status.message()).isEqualTo(phase + " " + reason);
    }

    public static String topicOf(BenchmarkStatus status) {
        return status.run().kafkaObjects().topics().get(0);
    }

    public static void signal(String name, long pid) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("/bin/sh", "-c", "kill -" + name + " " + pid)
                        .start()
                        .waitFor())
                .isZero();
    }
}
