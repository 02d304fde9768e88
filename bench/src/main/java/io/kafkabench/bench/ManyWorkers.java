package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.worker.control.ConfigMapControlStore;
import io.kafkabench.worker.control.ControlStore;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Measures what a run of many workers costs the API server, etcd and the operator. docs/performance.md has the method. */
public final class ManyWorkers {
    private static final String NAMESPACE = "kafkabench-many-workers";

    /** A real worker has its own connection. One that too many share refuses some of a burst of reports, whose retries would count as requests. */
    private static final int WORKERS_PER_CLIENT = 50;

    private static final String SPEC = """
    ---
    {apiVersion: kafkabench.io/v1alpha1, kind: KafkaBenchmark, metadata: {name: b, namespace: %1$s}, spec: {
      kafka: {bootstrapServers: 'unused.example:9092'}, topic: {partitions: %2$d}, producers: {rate: %3$d}, limits: {maxBytes: 1TiB},
      warmup: 0s, duration: %6$s, repeat: %7$d, workers: {count: %4$d, antiAffinity: None, startTimeout: 20m, nodeSelector: {%5$s: 'true'}, tolerations: [{operator: Exists}]}}}""";

    private final KubernetesClient admin = new KubernetesClientBuilder().build();
    private final SimulatedNode node = new SimulatedNode(admin);
    private final List<SimulatedWorker> workers = new CopyOnWriteArrayList<>();
    private final List<Sample> samples = new CopyOnWriteArrayList<>();
    private volatile BenchmarkStatus status = BenchmarkStatus.NONE;
    private volatile long verdictAt;
    private volatile long lastDrainAt;
    private volatile long lastReportAt;

    private record Sample(long nanos, double requests, double etcdBytes, double operatorBytes) {}

    private ManyWorkers() {}

    /** The arguments are the number of workers, the length of each step, and the number of steps. */
    public static void main(String[] args) throws InterruptedException {
        ManyWorkers benchmark = new ManyWorkers();
        benchmark.run(
                args.length > 0 ? Integer.parseInt(args[0]) : 1000,
                args.length > 1 ? args[1] : "1m",
                args.length > 2 ? Integer.parseInt(args[2]) : 4);
        System.exit(benchmark.status.phase() == Phase.Passed ? 0 : 1);
    }

    private void run(int count, String window, int steps) throws InterruptedException {
        admin.resource("---\n{apiVersion: v1, kind: Namespace, metadata: {name: " + NAMESPACE + "}}")
                .create();
        node.create();
        ScheduledExecutorService timers = Executors.newScheduledThreadPool(2);
        var unusedSampling = timers.scheduleAtFixedRate(this::sample, 0, 15, TimeUnit.SECONDS);
        var unusedWorkers = timers.scheduleWithFixedDelay(
                () -> {
                    workers.forEach(SimulatedWorker::advance);
                    if (lastDrainAt == 0
                            && workers.size() == count
                            && workers.stream().allMatch(worker -> worker.reached(WorkerStage.Finished))) {
                        lastDrainAt = System.nanoTime();
                    }
                    if (lastReportAt == 0
                            && workers.size() == count
                            && workers.stream().allMatch(worker -> worker.reported(WorkerStage.Finished))) {
                        lastReportAt = System.nanoTime();
                    }
                },
                0,
                100,
                TimeUnit.MILLISECONDS);
        admin.resource(SPEC.formatted(
                        NAMESPACE,
                        SimulatedWorker.PARTITIONS,
                        count * SimulatedWorker.RATE,
                        count,
                        SimulatedNode.NAME,
                        window,
                        steps))
                .create();
        var unusedStatus = timers.scheduleWithFixedDelay(this::readStatus, 0, 500, TimeUnit.MILLISECONDS);

        List<Pod> pods = startWorkers(count);
        long started = System.nanoTime();
        while (verdictAt == 0) {
            Thread.sleep(100);
        }
        while (status.phase() == Phase.Passed
                && !workers.stream().allMatch(worker -> worker.reported(WorkerStage.Done))) {
            Thread.sleep(100);
        }
        pods.parallelStream().forEach(pod -> node.setRunning(pod, false));
        while (requireNonNull(status.run()).stage() != RunStage.Done) {
            Thread.sleep(100);
        }
        sample();
        print(started);
    }

    private List<Pod> startWorkers(int count) throws InterruptedException {
        Map<String, Pod> started = new HashMap<>();
        KubernetesClient client = null;
        while (started.size() < count && verdictAt == 0) {
            Thread.sleep(5000);
            for (Pod pod : admin.pods()
                    .inNamespace(NAMESPACE)
                    .withField("spec.nodeName", SimulatedNode.NAME)
                    .withField("status.phase", "Pending")
                    .list()
                    .getItems()) {
                client = client != null && started.size() % WORKERS_PER_CLIENT != 0
                        ? client
                        : clientOf(pod.getSpec().getServiceAccountName());
                List<String> args = pod.getSpec().getContainers().get(0).getArgs();
                ControlStore store = new ConfigMapControlStore(client, args.get(3), args.get(4));
                node.setRunning(pod, true);
                Control control = Protocol.read(store.control().orElseThrow(), Control.class);
                if (started.put(pod.getMetadata().getName(), pod) == null
                        && store.claim(pod.getMetadata().getName() + " simulated")) {
                    workers.add(new SimulatedWorker(Integer.parseInt(args.get(2)), store, control));
                }
            }
        }
        return List.copyOf(started.values());
    }

    /** The workers share one connection pool, and have the rights and the API priority of the run's service account. */
    private KubernetesClient clientOf(String account) {
        String token = admin.serviceAccounts()
                .inNamespace(NAMESPACE)
                .withName(account)
                .tokenRequest()
                .getStatus()
                .getToken();
        Config config = Config.empty();
        config.setMasterUrl(admin.getConfiguration().getMasterUrl());
        config.setCaCertData(admin.getConfiguration().getCaCertData());
        config.setCaCertFile(admin.getConfiguration().getCaCertFile());
        config.setOauthToken(token);
        config.setNamespace(NAMESPACE);
        return ConfigMapControlStore.client(config);
    }

    private void readStatus() {
        try {
            BenchmarkStatus now = Documents.convert(
                    Documents.JSON
                            .readTree(admin.raw(
                                    "/apis/kafkabench.io/v1alpha1/namespaces/" + NAMESPACE + "/kafkabenchmarks/b"))
                            .path("status"),
                    BenchmarkStatus.class);
            if (!Objects.equals(now.reason(), status.reason())) {
                System.err.println(Instant.now() + " " + now.reason() + ": " + now.message());
            }
            status = now;
            verdictAt =
                    verdictAt == 0 && now.phase() != null && now.phase().isOutcome() ? System.nanoTime() : verdictAt;
        } catch (IOException | KubernetesClientException e) {
            System.err.println("Cannot read the status: " + e);
        }
    }

    private void sample() {
        node.heartbeat();
        String server = admin.raw("/metrics");
        Pod operator = admin.pods()
                .inAnyNamespace()
                .withLabel("app.kubernetes.io/component", "operator")
                .withLabel("app.kubernetes.io/name", "kafkabench")
                .list()
                .getItems()
                .get(0);
        String node = admin.raw("/api/v1/nodes/" + operator.getSpec().getNodeName() + "/proxy/metrics/resource");
        samples.add(new Sample(
                System.nanoTime(),
                sum(server, "apiserver_request_total", ""),
                sum(server, "apiserver_storage_size_bytes", ""),
                sum(
                        node,
                        "container_memory_working_set_bytes",
                        operator.getMetadata().getName())));
        if (samples.size() > 1) {
            Sample last = samples.get(samples.size() - 1);
            System.err.printf(
                    "%s %.0f requests/s, etcd %.0f MB, operator %.0f MiB, %s%n",
                    Instant.now(),
                    rate(samples.get(samples.size() - 2), last),
                    last.etcdBytes() / 1e6,
                    last.operatorBytes() / (1 << 20),
                    status.summary() == null ? "" : status.summary().progress());
        }
    }

    private static double sum(String page, String metric, String label) {
        return page.lines()
                .filter(line -> line.startsWith(metric + "{") && line.contains(label))
                .mapToDouble(line -> Double.parseDouble(
                        line.substring(line.lastIndexOf('}') + 2).split(" ", -1)[0]))
                .sum();
    }

    private static double rate(Sample from, Sample to) {
        return (to.requests() - from.requests()) * 1e9 / (to.nanos() - from.nanos());
    }

    private void print(long started) {
        Sample first = samples.get(0);
        Sample last = samples.get(samples.size() - 1);
        System.out.printf(
                "%s: %s%n%d workers for %d s, of which %d s to start them. A final report has %d bytes%n",
                status.phase(),
                status.message(),
                workers.size(),
                (last.nanos() - first.nanos()) / 1_000_000_000,
                (started - first.nanos()) / 1_000_000_000,
                workers.get(0).finalReportBytes());
        System.out.printf(
                "API requests per second: %.0f on average, %.0f in the busiest 15 s%n",
                rate(first, last),
                IntStream.range(1, samples.size() - 1)
                        .mapToDouble(i -> rate(samples.get(i - 1), samples.get(i)))
                        .max()
                        .orElse(0));
        System.out.printf(
                "Growth of etcd: %.0f MB%n",
                (samples.stream().mapToDouble(Sample::etcdBytes).max().orElseThrow() - first.etcdBytes()) / 1e6);
        System.out.printf(
                "The operator's peak memory: %.0f MiB%n",
                samples.stream().mapToDouble(Sample::operatorBytes).max().orElseThrow() / (1 << 20));
        System.out.printf("From the last drain to the verdict: %.1f s%n", (verdictAt - lastDrainAt) / 1e9);
        System.out.printf("From the last report to the verdict: %.1f s%n", (verdictAt - lastReportAt) / 1e9);
    }
}
