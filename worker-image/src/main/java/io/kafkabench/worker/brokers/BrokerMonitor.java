package io.kafkabench.worker.brokers;

import static java.util.Objects.requireNonNull;

import com.sun.management.OperatingSystemMXBean;
import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.spec.MonitoringSpec;
import io.kafkabench.api.spec.PrometheusSpec;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.report.BrokerMetricNames;
import io.kafkabench.worker.connection.HttpAccess;
import io.kafkabench.worker.connection.HttpRequests;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.Node;
import org.jspecify.annotations.Nullable;

/** Reads the brokers' metrics during a step, on threads of its own. Nothing that goes wrong here affects the load. */
public final class BrokerMonitor implements AutoCloseable {
    private static final long SECOND = 1_000_000_000;
    private static final int MAX_THREADS = 32;

    /** All pages together keep about this many scrapes, which bounds the report. */
    private static final int MAX_SNAPSHOTS = 1200;

    /** Scraping may take this share of the worker's CPU, or of a quarter of a core if the worker uses less. */
    private static final double CPU_SHARE = 0.04;

    private static final double MIN_CORES = 0.25;
    /** A scrape is work for the broker too, so one that is slow is made less often. */
    private static final int RESTS_PER_READ = 5;

    private static final Duration LAST_READ_TIMEOUT = Duration.ofSeconds(3);

    private final List<Node> brokers;
    private final StepTime time;
    private final int snapshotsPerPage;
    private final Map<PrometheusQuery.Page, PageHistory> pages = new ConcurrentHashMap<>();
    private final List<Source> sources = new ArrayList<>();
    private final ExecutorService threads;
    private final AtomicLong cpuNanos = new AtomicLong();
    private final AtomicLong slowestRead = new AtomicLong();
    private final boolean queriesPrometheus;
    private volatile long windowEnd;
    private volatile String prometheusFailure = "";

    /** A source is read again only after its last read has ended. */
    private record Source(Runnable read, Semaphore idle) {
        boolean isIdle() {
            return idle.availablePermits() > 0;
        }
    }

    /** Throws {@link WorkerException} if a Secret for Prometheus is unusable. {@code windowNanos} is the planned length. */
    public BrokerMonitor(MonitoringSpec spec, List<Node> brokers, Mounts mounts, StepTime time, long windowNanos) {
        this.brokers = brokers;
        this.time = time;
        this.windowEnd = windowNanos;
        List<MonitoringSpec.Endpoint> endpoints = Stream.concat(
                        Stream.ofNullable(spec.endpoints()).flatMap(List::stream),
                        Stream.of(spec.brokerPort(), spec.nodeExporterPort())
                                .filter(Objects::nonNull)
                                .flatMap(port -> brokers.stream()
                                        .map(broker -> new MonitoringSpec.Endpoint(
                                                broker.id(),
                                                "http://"
                                                        + (broker.host().contains(":")
                                                                ? "[" + broker.host() + "]"
                                                                : broker.host())
                                                        + ":" + port + "/metrics"))))
                .distinct()
                .toList();
        PrometheusSpec prometheus = spec.prometheus();
        this.queriesPrometheus = prometheus != null;
        this.snapshotsPerPage = Math.max(
                4,
                Math.min(
                        128,
                        MAX_SNAPSHOTS / Math.max(1, endpoints.size() + (queriesPrometheus ? 3 * brokers.size() : 0))));
        for (MonitoringSpec.Endpoint endpoint : endpoints) {
            PageHistory page = page(new PrometheusQuery.Page(endpoint.broker(), endpoint.url()));
            sources.add(new Source(() -> scrape(endpoint.url(), page), new Semaphore(1)));
        }
        if (prometheus != null) {
            HttpAccess access = HttpAccess.of(prometheus, mounts);
            AtomicReference<@Nullable PrometheusQuery> query = new AtomicReference<>();
            sources.add(new Source(
                    () -> query(requireNonNull(query.updateAndGet(known -> known != null
                            ? known
                            : new PrometheusQuery(prometheus, access, brokers, Clock.systemUTC())))),
                    new Semaphore(1)));
        }
        this.threads = Executors.newFixedThreadPool(Math.min(MAX_THREADS, sources.size()) + 1, task -> {
            Thread thread = new Thread(task, "broker-metrics");
            thread.setDaemon(true);
            return thread;
        });
        threads.execute(this::schedule);
    }

    private void schedule() {
        try {
            // The first scrape is slow at both ends, so it is made while the step is still being set up.
            readAll();
            while (!time.started() || time.now() < 0) {
                Thread.sleep(10);
            }
            long shortest = Math.max(SECOND, Math.min(10 * SECOND, windowEnd / 15));
            long processCpu = processCpuNanos();
            for (int round = 1; time.now() < windowEnd; round++) {
                long began = time.now();
                readAll();
                // One round comes just before the end, so that the scrapes span the whole window.
                long next;
                do {
                    Thread.sleep(100);
                    long last = windowEnd - Math.max(SECOND / 2, slowestRead.get());
                    next = Math.min(
                            began < last - SECOND / 2 ? last : windowEnd,
                            began
                                    + interval(
                                            Math.max(shortest, RESTS_PER_READ * slowestRead.get()),
                                            cpuNanos.get() / round,
                                            (processCpuNanos() - processCpu - cpuNanos.get()) / (double) time.now()));
                } while (time.now() < next);
            }
        } catch (InterruptedException | RejectedExecutionException closed) {
            // The step is over.
        }
    }

    /** Returns the time between rounds of scrapes that keeps them within their share of the CPU. */
    static long interval(long shortest, long cpuNanosPerRound, double workerCores) {
        return Math.max(shortest, (long) (cpuNanosPerRound / (CPU_SHARE * Math.max(MIN_CORES, workerCores))));
    }

    private static long processCpuNanos() {
        return ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getProcessCpuTime();
    }

    private void readAll() {
        sources.forEach(this::start);
    }

    private void start(Source source) {
        if (source.idle().tryAcquire()) {
            threads.execute(() -> {
                long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                boolean measuring = time.started() && time.now() >= 0;
                try {
                    source.read().run();
                } finally {
                    cpuNanos.addAndGet(
                            measuring ? ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before : 0);
                    source.idle().release();
                }
            });
        }
    }

    private void scrape(String url, PageHistory page) {
        boolean started = time.started();
        long asked = time.now();
        try (InputStream body = HttpRequests.get(url, HttpAccess.NONE)) {
            // An exporter reads its values between the request and the start of its response.
            Snapshot snapshot = Snapshot.parse(body, started ? asked + (time.now() - asked) / 2 : Long.MIN_VALUE);
            if (snapshot.time <= windowEnd) {
                page.add(snapshot);
            }
            if (snapshot.time >= 0) {
                slowestRead.accumulateAndGet(time.now() - asked, Math::max);
            }
        } catch (IOException | RuntimeException e) {
            page.failed(describe(e));
        }
    }

    private void query(PrometheusQuery query) {
        try {
            if (time.started()) {
                query.read(time.now())
                        .forEach((page, scrapes) -> scrapes.stream()
                                .filter(snapshot -> snapshot.time <= windowEnd && snapshot.isRecognized())
                                .forEach(snapshot -> page(page).add(snapshot)));
                prometheusFailure = "";
            }
        } catch (IOException | RuntimeException e) {
            prometheusFailure = describe(e);
        }
    }

    private static String describe(Exception e) {
        return e.getClass() == IOException.class || e instanceof HttpRequests.StatusException
                ? String.valueOf(e.getMessage())
                : "it did not answer (" + e.getClass().getSimpleName() + ")";
    }

    private PageHistory page(PrometheusQuery.Page page) {
        return pages.computeIfAbsent(page, unused -> new PageHistory(snapshotsPerPage));
    }

    /** Ends the window now, if it has not ended yet. */
    public void closeWindow() {
        windowEnd = Math.min(windowEnd, time.now());
    }

    /** Returns an entry for each broker, and tells {@code warn} about what is missing. Call it after the load has stopped. */
    public List<BrokerResult> results(Consumer<Finding> warn) {
        finishReading();
        List<String> problems =
                new ArrayList<>(prometheusFailure.isEmpty() ? List.of() : List.of("Prometheus: " + prometheusFailure));
        List<BrokerResult> results =
                brokers.stream().map(broker -> result(broker.id(), problems)).toList();
        pages.keySet().stream()
                .map(PrometheusQuery.Page::broker)
                .filter(id -> brokers.stream().noneMatch(broker -> broker.id() == id))
                .distinct()
                .forEach(id -> problems.add("the cluster has no broker " + id));
        if (!problems.isEmpty()) {
            warn.accept(new Finding(
                    Reason.BrokerMetricsMissing,
                    "Some broker metrics are absent. "
                            + String.join("; ", problems.subList(0, Math.min(2, problems.size())))
                            + (problems.size() > 2 ? "; and " + (problems.size() - 2) + " more" : ""),
                    "Check spec.monitoring, and that the workers may reach it"));
        }
        return results;
    }

    /** Queries Prometheus once more, and waits for a scrape that is still under way if a page lacks metrics without it. */
    private void finishReading() {
        long deadline = Waiter.in(LAST_READ_TIMEOUT);
        if (queriesPrometheus) {
            Source query = sources.get(sources.size() - 1);
            Waiter.UNSTOPPABLE.until(query::isIdle, deadline);
            start(query);
            Waiter.UNSTOPPABLE.until(query::isIdle, deadline);
        }
        Waiter.UNSTOPPABLE.until(
                () -> sources.stream().allMatch(Source::isIdle)
                        || pages.values().stream()
                                .allMatch(page -> page.problem(windowEnd).isEmpty()),
                deadline);
    }

    private BrokerResult result(int id, List<String> problems) {
        Map<String, Double> metrics = new TreeMap<>();
        List<BrokerResult.Sample> series = new ArrayList<>();
        List<PrometheusQuery.Page> own = pages.keySet().stream()
                .filter(page -> page.broker() == id)
                .sorted(Comparator.comparing(PrometheusQuery.Page::target))
                .toList();
        if (own.isEmpty() && prometheusFailure.isEmpty()) {
            problems.add("Broker " + id
                    + (queriesPrometheus
                            ? " has no series in Prometheus that match the selector and name it in a broker_id, pod or instance label"
                            : " has no endpoint"));
        }
        for (PrometheusQuery.Page page : own) {
            PageHistory history = page(page);
            // A controller that runs beside the broker is found under the same host name.
            if (history.isOfKafka()
                    && !history.isOfBroker()
                    && own.stream().anyMatch(other -> page(other).isOfBroker())) {
                continue;
            }
            String where = "Broker " + id + " at " + page.target().strip() + ": ";
            history.problem(windowEnd).ifPresentOrElse(why -> problems.add(where + why), () -> {
                history.implausible()
                        .forEach(name -> problems.add(where + "its counters give a " + name + " of more than 1"));
                history.metrics()
                        .forEach((name, value) -> metrics.merge(
                                name, value, BrokerMetricNames.LOW_IS_WORSE.contains(name) ? Math::min : Math::max));
            });
            series.addAll(history.series());
        }
        series.sort(Comparator.comparingDouble(BrokerResult.Sample::startSeconds));
        return new BrokerResult(id, metrics, null, series);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
