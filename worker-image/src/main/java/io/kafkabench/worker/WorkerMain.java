package io.kafkabench.worker;

import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.protocol.kubernetes.ExitCodes;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.control.ConfigMapControlStore;
import io.kafkabench.worker.control.FileControlStore;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.ParentProcess;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.topics.Deletion;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.slf4j.LoggerFactory;

/**
 * Starts a worker's process, which takes one of three command lines:
 *
 * <pre>
 * cluster  MOUNTS INDEX CONTROL_CONFIGMAP RESULT_CONFIGMAP
 * local    MOUNTS INDEX FOLDER
 * clean-up MOUNTS CONNECTION_JSON OBJECTS_JSON FILE_FOR_WHAT_IS_LEFT
 * </pre>
 */
public final class WorkerMain {
    /** The port is fixed in a cluster, so that a NetworkPolicy can name it. */
    private static final int PEER_PORT = 9797;

    private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(28);

    private WorkerMain() {}

    public static void main(String[] args) throws IOException {

        Thread.setDefaultUncaughtExceptionHandler(WorkerMain::exitOnDeadThread);
        // A restarted broker's pod has a new address, and the JVM would keep the old one for 30 seconds.
        Security.setProperty("networkaddress.cache.ttl", "1");
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
        Mounts mounts = new Mounts(Path.of(args[1]));
        if (args[0].equals("clean-up")) {
            Leftovers left = Deletion.run(
                    Documents.JSON.readValue(args[2], Connection.class),
                    mounts,
                    Documents.JSON.readValue(args[3], KafkaObjects.class),
                    Deletion.TIMEOUT);
            Files.writeString(Path.of(args[4]), Documents.write(left));
            Runtime.getRuntime().halt(0);
        }
        boolean local = args[0].equals("local");
        if (!local) {
            // The Kubernetes client logs at once, and SLF4J warns if another thread is still setting it up.
            LoggerFactory.getLogger(WorkerMain.class);
        }
        Preloading.start();
        int index = Integer.parseInt(args[2]);
        Map<String, String> env = System.getenv();
        InetSocketAddress peerAddress = local
                ? new InetSocketAddress(InetAddress.getLoopbackAddress().getHostAddress(), 0)
                : new InetSocketAddress(env.get("POD_IP"), PEER_PORT);
        Worker.Identity identity = new Worker.Identity(
                index,
                env.getOrDefault("POD_NAME", "local") + " " + UUID.randomUUID(),
                local ? null : env.get("NODE_NAME"),
                peerAddress);
        Worker worker = new Worker(
                identity,
                local ? new FileControlStore(Path.of(args[3]), index) : new ConfigMapControlStore(args[3], args[4]),
                mounts,
                Clock.systemUTC());
        Thread main = Thread.currentThread();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            worker.terminate();
            Waiter.UNSTOPPABLE.until(() -> !main.isAlive(), Waiter.in(SHUTDOWN_TIMEOUT));
        }));
        if (local) {
            ParentProcess.onExit(worker::terminate);
        }
        int code = 1;
        try {
            code = worker.run() ? 0 : 1;
        } catch (IOException | RuntimeException e) {
            // The operator shows the last line of the log in the status.
            System.err.println(LogRedactor.scrub("The worker cannot continue: " + e
                    + (e instanceof KubernetesClientException ? ". Check that its pod may reach the API server" : "")));
        }
        Runtime.getRuntime().halt(code);
    }

    /** Exits when any thread dies. The JVM exits by itself when the heap is full, but not when direct memory is. */
    private static void exitOnDeadThread(Thread thread, Throwable error) {
        LoggerFactory.getLogger(WorkerMain.class).error("Thread {} has died", thread.getName(), error);
        System.err.println(LogRedactor.scrub(
                "The worker cannot continue: its thread " + thread.getName() + " ended with " + error));
        Runtime.getRuntime().halt(error instanceof OutOfMemoryError ? ExitCodes.HEAP_EXHAUSTED : 1);
    }
}
