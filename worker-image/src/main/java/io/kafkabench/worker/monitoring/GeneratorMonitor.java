package io.kafkabench.worker.monitoring;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.worker.load.ClientGauges;
import io.kafkabench.worker.load.Clients;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Measures the worker's JVM and its Kafka clients over the window. Only the main thread uses it. */
public final class GeneratorMonitor {
    private final Clients clients;
    private @Nullable Reading opened;
    private @Nullable Reading closed;
    private JvmSnapshot last = JvmSnapshot.read();
    private long longestGcMs;
    private long peakHeap;
    private double throttleMs;
    private double ratioSum;
    private int ratioCount;

    private record Reading(
            long time,
            JvmSnapshot snapshot,
            Optional<Cgroup.Throttling> throttling,
            Map<String, SystemFiles.ThreadTime> threads,
            List<ClientGauges> producers,
            List<ClientGauges> consumers) {}

    /** The starting reading if there is no warm-up. One taken as the window opens would miss the first records. */
    private final @Nullable Reading beforeLoad;

    public GeneratorMonitor(Clients clients, boolean warmsUp) {
        this.clients = clients;
        // The first reading loads classes, which must not happen as the window opens.
        Reading first = read();
        this.beforeLoad = warmsUp ? null : first;
    }

    public void openWindow() {
        if (opened == null) {
            clients.resetThrottleTime();
            opened = read();
        }
    }

    public void closeWindow() {
        if (opened != null && closed == null) {
            sample();
            closed = read();
        }
    }

    /** Call this about once per second. The JVM only sums its GC pauses, so the longest is the worst second's mean. */
    public void sample() {
        JvmSnapshot now = JvmSnapshot.read();
        List<ClientGauges> producers = clients.producers().gauges();
        if (opened != null && closed == null) {
            longestGcMs = Math.max(
                    longestGcMs, (now.gcMillis() - last.gcMillis()) / Math.max(1, now.gcCount() - last.gcCount()));
            peakHeap = Math.max(peakHeap, now.heapBytes());
            throttleMs = Math.max(
                    throttleMs,
                    Stream.concat(producers.stream(), clients.consumers().gauges().stream())
                            .mapToDouble(ClientGauges::throttleMs)
                            .max()
                            .orElse(0));
            producers.stream()
                    .map(ClientGauges::compressionRatio)
                    .filter(Objects::nonNull)
                    .forEach(ratio -> {
                        ratioSum += ratio;
                        ratioCount++;
                    });
        }
        last = now;
    }

    /** Returns the window's metrics that come from the clients' gauges, keyed by their paths in the catalog. */
    public Map<String, Double> metricsByPath() {
        Map<String, Double> values = new TreeMap<>();
        if (opened != null && closed != null && !closed.producers().isEmpty()) {
            Reading first = requireNonNullElse(beforeLoad, opened);
            values.put(
                    "produce.wireBytesPerSecond",
                    growth(first.producers(), closed.producers(), ClientGauges::wireBytes));
            Map.of("produce.batchesPerSecond", ClientGauges.BATCHES, "produce.requestsPerSecond", ClientGauges.REQUESTS)
                    .forEach((path, total) -> values.put(
                            path,
                            growth(
                                    first.producers(),
                                    requireNonNull(closed).producers(),
                                    gauges -> gauges.metrics().getOrDefault(total, 0.0))));
        }
        clients.consumers().rebalances().ifPresent(count -> values.put("consume.rebalances", (double) count));
        clients.stats().redelivered().ifPresent(records -> values.put("delivery.redelivered", (double) records));

        return values;
    }

    /** Passes on the bytes that the producers sent to each broker, and those that the consumers got from each, once the window has closed. */
    public <T> Optional<T> byBroker(BiFunction<Map<Integer, Double>, Map<Integer, Double>, T> use) {
        if (opened == null || closed == null) {
            return Optional.empty();
        }
        Reading first = requireNonNullElse(beforeLoad, opened);
        return Optional.of(use.apply(
                growthByBroker(first.producers(), closed.producers()),
                growthByBroker(first.consumers(), closed.consumers())));
    }

    private static Map<Integer, Double> growthByBroker(List<ClientGauges> from, List<ClientGauges> to) {
        return to.stream()
                .flatMap(each -> each.bytesByBroker().keySet().stream())
                .distinct()
                .collect(Collectors.toMap(
                        broker -> broker,
                        broker -> growth(from, to, each -> each.bytesByBroker().getOrDefault(broker, 0.0))));
    }

    public @Nullable Double compressionRatio() {
        return ratioCount == 0 ? null : ratioSum / ratioCount;
    }

    public Map<String, Double> clientMetrics() {
        Map<String, Double> metrics = new TreeMap<>();
        if (closed != null) {
            closed.producers().stream()
                    .limit(1)
                    .forEach(first -> first.metrics().forEach((name, value) -> metrics.put("producer." + name, value)));
            closed.consumers().stream()
                    .limit(1)
                    .forEach(first -> first.metrics().forEach((name, value) -> metrics.put("consumer." + name, value)));
        }
        return metrics;
    }

    public GeneratorHealth health(long lateStartMs, Pauses pauses) {
        Reading to = closed != null ? closed : read();
        Reading from = opened != null ? opened : to;
        double nanos = Math.max(1.0, (double) (to.time() - from.time()));
        // The kernel does not count idle periods, so divide by at least the number of 100 ms periods in the window.
        Double throttled = to.throttling()
                .flatMap(end -> from.throttling()
                        .map(start -> (end.throttled() - start.throttled())
                                / Math.max(nanos / 1e8, (double) (end.periods() - start.periods()))))
                .map(GeneratorMonitor::share)
                .orElse(null);
        long bufferWait = IntStream.range(0, to.producers().size())
                .mapToLong(i -> to.producers().get(i).bufferWaitNanos()
                        - from.producers().get(i).bufferWaitNanos())
                .max()
                .orElse(0);
        List<SystemFiles.ThreadTime> threads = to.threads().entrySet().stream()
                .map(thread -> thread.getValue().since(from.threads().get(thread.getKey())))
                .toList();
        ToLongFunction<SystemFiles.ThreadTime> busy = thread -> thread.running() + thread.waiting();
        return new GeneratorHealth(
                Decimals.round((to.snapshot().cpuNanos() - from.snapshot().cpuNanos()) / nanos, 3),
                Cgroup.OWN.availableCores(),
                throttled,
                highestShare(threads, ".*", SystemFiles.ThreadTime::running, nanos),
                highestShare(threads, ".*", SystemFiles.ThreadTime::waiting, nanos),
                share((to.snapshot().gcMillis() - from.snapshot().gcMillis()) * 1e6 / nanos),
                longestGcMs,
                peakHeap,
                share(bufferWait / nanos),
                throttleMs,
                lateStartMs,
                highestShare(threads, "(kafka-)?producer-.*", busy, nanos),
                highestShare(threads, "consumer-.*", busy, nanos),
                pauses.longestMs());
    }

    private static @Nullable Double highestShare(
            List<SystemFiles.ThreadTime> threads,
            String names,
            ToLongFunction<SystemFiles.ThreadTime> time,
            double nanos) {
        return threads.stream()
                .filter(thread -> thread.name().matches(names))
                .map(thread -> share(time.applyAsLong(thread) / nanos))
                .max(Double::compare)
                .orElse(null);
    }

    private static double share(double share) {
        return Decimals.round(Math.min(1, share), 4);
    }

    /** Returns by how much a running total grew between two readings, over all of this worker's clients. */
    private static double growth(List<ClientGauges> from, List<ClientGauges> to, ToDoubleFunction<ClientGauges> total) {
        return to.stream().mapToDouble(total).sum()
                - from.stream().mapToDouble(total).sum();
    }

    private Reading read() {
        List<ClientGauges> producers = clients.producers().gauges();
        return new Reading(
                System.nanoTime(),
                JvmSnapshot.read(),
                Cgroup.OWN.throttling(),
                SystemFiles.threadTimes(),
                producers,
                clients.consumers().gauges());
    }
}
