package io.kafkabench.worker.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.client.Config;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.WorkerReportBuilder;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.worker.runtime.SharedClock;
import io.kafkabench.worker.step.WorkerStatus;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests what a worker asks of the API server, against a small HTTP server that records each request. */
class ControlClientTest {
    private record Request(String method, String path, String body, long nanos) {}

    private final List<Request> requests = new CopyOnWriteArrayList<>();
    private final AtomicInteger step = new AtomicInteger();
    private final AtomicInteger throttled = new AtomicInteger();
    private volatile WorkerStage stage = WorkerStage.Finished;
    private volatile int worker;
    private HttpServer server;
    private ControlClient client;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            requests.add(new Request(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI().getPath(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                    System.nanoTime()));
            boolean refuse = !exchange.getRequestMethod().equals("PATCH") || throttled.getAndDecrement() > 0;
            exchange.getResponseHeaders().add("Retry-After", "2");
            exchange.sendResponseHeaders(refuse ? 429 : 200, -1);
            exchange.close();
        });
        server.start();
        client = start(300);
    }

    private static Control control(int workers) {
        RunPlanner planner = new RunPlanner(
                Documents.parse("{\"kafka\": {\"bootstrapServers\": \"a:1\"}, \"workers\": {\"count\": " + workers
                        + "}, \"consumers\": {\"groups\": 0}}"),
                "run");
        return Control.first(
                planner.json(),
                planner.plan(0),
                Trial.ofRate(0, 0, null, false),
                planner.previews().get(0).plan(),
                false);
    }

    private ControlClient start(int workers) {
        Config config = Config.empty();
        config.setMasterUrl("http://127.0.0.1:" + server.getAddress().getPort());
        config.setNamespace("team");
        ControlClient started = new ControlClient(
                new ConfigMapControlStore(ConfigMapControlStore.client(config), "control", "report"),
                control(workers),
                () -> WorkerReportBuilder.builder()
                        .step(step.get())
                        .stage(stage)
                        .worker(worker)
                        .build());
        started.start();
        return started;
    }

    @AfterEach
    void stop() {
        client.close();
        server.stop(0);
    }

    private List<Request> report() {
        client.reportNow();
        await().until(client::allSent);
        return requests.stream()
                .filter(request -> request.path().equals("/api/v1/namespaces/team/configmaps/report"))
                .toList();
    }

    @Test
    void eachReportIsOneRequestAndTheNextStepRemovesTheFinalReport() {
        client.attach(new byte[] {1, 2, 3});
        report();
        report();
        step.set(1);
        List<Request> sent = report();
        assertThat(sent).extracting(Request::method).containsExactly("PATCH", "PATCH", "PATCH");
        assertThat(sent.get(0).body()).contains("\"final.json.gz\":\"AQID\"");
        assertThat(sent.get(1).body()).doesNotContain("binaryData");
        assertThat(sent.get(2).body()).contains("\"final.json.gz\":null");
    }

    @Test
    void theFinalReportWaitsForTheLastWriteOfItsStep() {
        stage = WorkerStage.Drained;
        client.attach(new byte[] {1, 2, 3});
        report();
        stage = WorkerStage.Done;
        List<Request> sent = report();
        assertThat(sent.get(0).body()).doesNotContain("binaryData");
        assertThat(sent.get(1).body()).contains("\"final.json.gz\":\"AQID\"");
    }

    @Test
    void aStopBringsOutAFinalReportThatWasWaitingForTheClientsToClose(@TempDir Path folder) {
        Control control = control(1);
        FileControlStore files = new FileControlStore(folder, 0);
        files.write(ConfigMapKeys.CONTROL, Documents.write(control).getBytes(UTF_8));
        WorkerStatus status = new WorkerStatus(control.run(), 0, new SharedClock(Clock.systemUTC()));
        try (ControlClient own = new ControlClient(files, control, status::report)) {
            status.onChange(own::reportNow);
            own.onHeldReportWanted(status::reportFinished);
            own.start();
            own.attach(new byte[] {1, 2, 3});
            status.advanceTo(WorkerStage.Drained);
            files.write(
                    ConfigMapKeys.CONTROL,
                    Documents.write(control.with(control.signals(), true)).getBytes(UTF_8));
            await().untilAsserted(() ->
                    assertThat(files.read(ConfigMapKeys.FINAL_REPORT)).contains(new byte[] {1, 2, 3}));
        }
    }

    @Test
    void manyWorkersSpaceOutTheirChangesOfStage() {
        worker = 7;
        report();
        List<Request> sent = report();
        assertThat(Duration.ofNanos(sent.get(1).nanos() - sent.get(0).nanos()))
                .isGreaterThanOrEqualTo(Duration.ofMillis(300 * 9 - 1000));
    }

    @Test
    void aTerminatedWorkerDoesNotWaitItsTurn() {
        worker = 7;
        client.close();
        client = start(1000);
        client.terminate();
        await().atMost(Duration.ofSeconds(7)).until(client::allSent);
    }

    @Test
    void aThrottledReportWaitsAsLongAsTheServerAsks() {
        throttled.set(1);
        List<Request> sent = report();
        assertThat(sent).hasSize(2);
        assertThat(Duration.ofNanos(sent.get(1).nanos() - sent.get(0).nanos())).isGreaterThan(Duration.ofSeconds(2));
    }

    @Test
    void retriesSlowDownAndDifferFromWorkerToWorker() {
        Backoff backoff = new Backoff();
        List<Long> delays = Stream.generate(
                        () -> backoff.after(new RuntimeException()).toMillis())
                .limit(30)
                .toList();
        assertThat(delays.get(0)).isBetween(250L, 500L);
        assertThat(Set.copyOf(delays.subList(4, 30)))
                .hasSizeGreaterThan(10)
                .allMatch(delay -> delay >= 4000 && delay <= 8000);
    }
}
