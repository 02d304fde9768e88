package io.kafkabench.worker.brokers;

import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.BrokerMetricCatalog;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Works out a broker's metrics from the differences between two scrapes. NaN stands for a value that is not known. */
record Interval(Snapshot from, Snapshot to) {
    static final Map<String, String> REQUEST_TIMES =
            Map.of("requestqueue", "produceQueueMs", "local", "produceLocalMs", "remote", "produceRemoteMs");

    private static final double MAX_PLAUSIBLE_SHARE = 1.5;

    double seconds() {
        return (to.time - from.time) / 1e9;
    }

    Map<String, Double> metrics() {
        Map<String, Double> metrics = new TreeMap<>();
        if (to.isOfKafka()) {
            addBroker(metrics);
        }
        if (!to.parts(Quantity.DiskBytes).isEmpty()) {
            metrics.put("diskBytesPerSecond", rate(Quantity.DiskBytes, ""));
        }
        metrics.put("diskIops", rate(Quantity.DiskOperations, ""));
        metrics.put("diskBusy", share(rates(Quantity.DiskBusySeconds, "").max().orElse(Double.NaN)));
        metrics.put(
                BrokerMetricCatalog.CPU_THROTTLED,
                rate(Quantity.CpuThrottledPeriods, "") / Math.max(10, rate(Quantity.CpuPeriods, "")));
        addNodeCpu(metrics);
        addNetwork(metrics);
        metrics.values().removeIf(value -> !Double.isFinite(value));
        metrics.replaceAll((name, value) -> Decimals.round(value, name.endsWith("PerSecond") ? 0 : 3));
        return metrics;
    }

    private void addBroker(Map<String, Double> metrics) {
        metrics.put("cpuCores", either(rate(Quantity.CpuSeconds, ""), rate(Quantity.CpuNanos, "") / 1e9));
        metrics.put(BrokerMetricCatalog.CPU_LIMIT, to.get(Quantity.Processors, ""));
        metrics.put("gcShare", share(rate(Quantity.GcSeconds, "")));
        // On a node that is also a controller, the general meter includes the controller's idle threads.
        double allHandlers = rate(Quantity.HandlerIdle, "") / 1e9;
        boolean mixed = !to.parts(Quantity.ControllerOffset).isEmpty() || allHandlers > MAX_PLAUSIBLE_SHARE;
        metrics.put(
                "requestHandlerIdle",
                share(either(rate(Quantity.BrokerHandlerIdle, "") / 1e9, mixed ? Double.NaN : allHandlers)));
        metrics.put(
                "networkThreadIdle",
                share(to.parts(Quantity.NetworkThreadWait).keySet().stream()
                        .map(thread -> thread.substring(0, thread.indexOf('/') + 1))
                        .distinct()
                        .mapToDouble(listener -> rates(Quantity.NetworkThreadWait, listener)
                                        .average()
                                        .orElseThrow()
                                / 1e9)
                        .min()
                        .orElse(Double.NaN)));
        metrics.put("bytesInPerSecond", rate(Quantity.BytesIn, ""));
        metrics.put("bytesOutPerSecond", rate(Quantity.BytesOut, ""));
        metrics.put("underReplicatedPartitions", to.get(Quantity.UnderReplicated, ""));
        metrics.put("diskBytesPerSecond", rate(Quantity.ProcessDiskBytes, ""));
        REQUEST_TIMES.forEach((kind, name) -> metrics.put(
                name, Math.max(0, sum(to, kind) - sum(from, kind)) / (rate(Quantity.ProduceCount, "") * seconds())));
    }

    private static double sum(Snapshot snapshot, String kind) {
        return either(
                snapshot.get(Quantity.ProduceSum, kind),
                snapshot.get(Quantity.ProduceMean, kind) * snapshot.get(Quantity.ProduceCount, ""));
    }

    private void addNodeCpu(Map<String, Double> metrics) {
        double cores = rates(Quantity.NodeCpuSeconds, "idle/").count();
        if (cores > 0) {
            double waiting = rates(Quantity.NodeCpuSeconds, "iowait/").sum();
            metrics.put(BrokerMetricCatalog.NODE_CORES, cores);
            metrics.put(
                    BrokerMetricCatalog.NODE_BUSY,
                    share(1 - (rates(Quantity.NodeCpuSeconds, "idle/").sum() + waiting) / cores));
            metrics.put("ioWait", share(waiting / cores));
        }
    }

    private void addNetwork(Map<String, Double> metrics) {
        ToDoubleFunction<String> bytes =
                device -> rate(Quantity.NetworkReceived, device) + rate(Quantity.NetworkSent, device);
        to.parts(Quantity.NetworkSent).keySet().stream()
                .filter(device -> !Double.isNaN(bytes.applyAsDouble(device)))
                .max(Comparator.comparingDouble(bytes))
                .ifPresent(device -> {
                    metrics.put("networkBytesPerSecond", bytes.applyAsDouble(device));
                    // A virtual interface gives a speed of 0 or less.
                    double speed = to.get(Quantity.NetworkSpeed, device);
                    if (speed > 0) {
                        metrics.put(
                                BrokerMetricCatalog.NETWORK_BUSY,
                                share(Math.max(
                                                rate(Quantity.NetworkReceived, device),
                                                rate(Quantity.NetworkSent, device))
                                        / speed));
                    }
                });
    }

    private double rate(Quantity counter, String part) {
        return (to.get(counter, part) - from.get(counter, part)) / seconds();
    }

    private DoubleStream rates(Quantity counter, String prefix) {
        return to.parts(counter).keySet().stream()
                .filter(part -> part.startsWith(prefix))
                .mapToDouble(part -> rate(counter, part));
    }

    private static double either(double first, double second) {
        return Double.isNaN(first) ? second : first;
    }

    private static double share(double value) {
        return Math.max(0, Math.min(1, value));
    }
}
