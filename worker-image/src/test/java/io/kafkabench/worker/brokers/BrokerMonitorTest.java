package io.kafkabench.worker.brokers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.kafkabench.api.spec.MonitoringSpec;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.runtime.SharedClock;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Threads;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.Node;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokerMonitorTest {
    @Test
    void theResultsWaitForAScrapeThatIsUnderWay(@TempDir Path folder) throws Exception {
        CompletableFuture<HttpExchange> scrape = new CompletableFuture<>();
        HttpServer exporter = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        exporter.createContext("/metrics", scrape::complete);
        exporter.start();
        try (BrokerMonitor monitor = new BrokerMonitor(
                new MonitoringSpec(exporter.getAddress().getPort(), null, null, null),
                List.of(new Node(0, InetAddress.getLoopbackAddress().getHostAddress(), 9092)),
                new Mounts(folder),
                new StepTime(new SharedClock(Clock.systemUTC())),
                1_000_000_000)) {
            HttpExchange held = scrape.get(1, TimeUnit.MINUTES);
            CompletableFuture<Finding> warning = new CompletableFuture<>();
            Thread reporter = Threads.start("results", () -> monitor.results(warning::complete));
            await().until(() -> warning.isDone() || reporter.getState() == Thread.State.TIMED_WAITING);
            held.sendResponseHeaders(200, -1);
            held.close();

            assertThat(warning.get(1, TimeUnit.MINUTES).evidence()).contains("no metrics of a known dialect");
        } finally {
            exporter.stop(0);
        }
    }
}
