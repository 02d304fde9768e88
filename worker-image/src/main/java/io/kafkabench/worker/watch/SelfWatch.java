package io.kafkabench.worker.watch;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.worker.engine.ClientGauges;
import io.kafkabench.worker.engine.Clients;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a worker sees of itself and of its clients over the window, as evidence of who was the limit. For the main thread. */
public final class SelfWatch {
    private final Clients clients;
    private @Nullable Reading opened;
    private @Nullable Reading closed;
    private Vitals last = Vitals.read();
    private long longestGcMs;
    private long peakHeap;
    private double throttleMs;
    private double ratioSum;
    private int ratioCount;

    private record Reading(
            long time,
            Vitals vitals,
            Optional<Cgroup.Throttling> throttling,
            Map<String, List<Long>> threads,
            List<ClientGauges> producers,
            List<ClientGauges> consumers) {}

    /** With no warm-up, nothing is sent before the window opens, and a reading taken as it does would come too late for the first records. */
    private final @Nullable Reading beforeLoad;

    public SelfWatch(Clients clients, boolean warmsUp) {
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

    /** About once a second. Pauses are known only in sum, so the longest is the worst second's mean. */
    public void sample() {
        Vitals now = Vitals.read();
        List<ClientGauges> producers = clients.producerGauges();
        if (opened != null && closed == null) {
            longestGcMs = Math.max(
                    longestGcMs, (now.gcMillis() - last.gcMillis()) / Math.max(1, now.gcCount() - last.gcCount()));
            peakHeap = Math.max(peakHeap, now.heapBytes());
            throttleMs = Math.max(
                    throttleMs,
                    Stream.concat(producers.stream(), clients.consumerGauges().stream())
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

    public @Nullable Long wireBytes() {
        return opened == null || closed == null ? null : wire(closed) - wire(requireNonNullElse(beforeLoad, opened));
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

    public GeneratorHealth health(long lateStartMs) {
        Reading to = closed != null ? closed : read();
        Reading from = opened != null ? opened : to;
        double nanos = Math.max(1.0, (double) (to.time() - from.time()));
        // Periods in which the container was idle are not counted by the kernel, so the window's own number of them is
        // the base.
        Double throttled = to.throttling()
                .flatMap(end -> from.throttling()
                        .map(start -> (end.throttled() - start.throttled())
                                / Math.max(nanos / 1e8, (double) (end.periods() - start.periods()))))
                .map(SelfWatch::share)
                .orElse(null);
        long bufferWait = IntStream.range(0, to.producers().size())
                .mapToLong(i -> to.producers().get(i).bufferWaitNanos()
                        - from.producers().get(i).bufferWaitNanos())
                .max()
                .orElse(0);
        return new GeneratorHealth(
                Decimals.round((to.vitals().cpuNanos() - from.vitals().cpuNanos()) / nanos, 3),
                Cgroup.OWN.availableCores(),
                throttled,
                mostOfAThread(from, to, 0, nanos),
                mostOfAThread(from, to, 1, nanos),
                share((to.vitals().gcMillis() - from.vitals().gcMillis()) * 1e6 / nanos),
                longestGcMs,
                peakHeap,
                share(bufferWait / nanos),
                throttleMs,
                lateStartMs);
    }

    private static @Nullable Double mostOfAThread(Reading from, Reading to, int column, double nanos) {
        return to.threads().entrySet().stream()
                .map(thread -> share((thread.getValue().get(column)
                                - from.threads()
                                        .getOrDefault(thread.getKey(), List.of(0L, 0L))
                                        .get(column))
                        / nanos))
                .max(Double::compare)
                .orElse(null);
    }

    private static double share(double share) {
        return Decimals.round(Math.min(1, share), 4);
    }

    private static long wire(Reading reading) {
        return reading.producers().stream().mapToLong(ClientGauges::wireBytes).sum();
    }

    private Reading read() {
        List<ClientGauges> producers = clients.producerGauges();
        return new Reading(
                System.nanoTime(),
                Vitals.read(),
                Cgroup.OWN.throttling(),
                SystemFiles.threadTimes(),
                producers,
                clients.consumerGauges());
    }
}
