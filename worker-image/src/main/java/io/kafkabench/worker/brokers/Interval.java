package io.kafkabench.worker.brokers;

import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.report.BrokerMetricNames;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Works out a broker's metrics from the differences between two scrapes. NaN stands for a value that is not known. */
record Interval(Snapshot from, Snapshot to) {
    static final Map<String, String> REQUEST_TIMES =
            Map.of("requestqueue", "produceQueueMs", "local", "produceLocalMs", "remote", "produceRemoteMs");

    /** A thread adds its idle time to a counter only when it wakes, which it does at least this often. */
    private static final double WAKE_UP_SECONDS = 0.3;

    private static final double SHARE_ERROR = 0.02;

    /** With a controller's threads beside the broker's, the general meter can count this much. */
    private static final double MIXED_HANDLERS = 1.5;

    double seconds() {
        return (to.time - from.time) / 1e9;
    }

    /** Returns the names of the shares that came to more than all of the time, which {@link #metrics} leaves out. */
    List<String> implausible() {
        return all().entrySet().stream()
                .filter(each -> each.getValue() == Double.POSITIVE_INFINITY && isShare(each.getKey()))
                .map(Map.Entry::getKey)
                .toList();
    }

    private static boolean isShare(String name) {
        return Set.of("gcShare", "requestHandlerIdle", "networkThreadIdle", "diskBusy", "ioWait")
                .contains(name);
    }

    /** Kafka rounds the time of each request to whole milliseconds, so their mean is no more exact than that. */
    Map<String, Double> metrics() {
        Map<String, Double> metrics = all();
        metrics.values().removeIf(value -> !Double.isFinite(value));
        metrics.replaceAll((name, value) ->
                Decimals.round(value, name.endsWith("PerSecond") || REQUEST_TIMES.containsValue(name) ? 0 : 3));
        return metrics;
    }

    private Map<String, Double> all() {
        Map<String, Double> metrics = new TreeMap<>();
        if (to.isOfKafka()) {
            addBroker(metrics);
        }
        if (!to.parts(Quantity.DiskBytes).isEmpty()) {
            metrics.put("diskBytesPerSecond", totalRate(Quantity.DiskBytes));
        }
        metrics.put("diskIops", totalRate(Quantity.DiskOperations));
        metrics.put("diskBusy", share(rates(Quantity.DiskBusySeconds, "").max().orElse(Double.NaN)));
        metrics.put(
                BrokerMetricNames.CPU_THROTTLED,
                rate(Quantity.CpuThrottledPeriods, "") / Math.max(10, rate(Quantity.CpuPeriods, "")));
        addNodeCpu(metrics);
        addNetwork(metrics);
        return metrics;
    }

    private void addBroker(Map<String, Double> metrics) {
        metrics.put("cpuCores", either(rate(Quantity.CpuSeconds, ""), rate(Quantity.CpuNanos, "") / 1e9));
        metrics.put(BrokerMetricNames.CPU_LIMIT, to.get(Quantity.Processors, ""));
        metrics.put("gcShare", share(totalRate(Quantity.GcSeconds)));
        // On a node that is also a controller, the general meter includes the controller's idle threads.
        double allHandlers = rate(Quantity.HandlerIdle, "") / 1e9;
        boolean mixed = !to.parts(Quantity.ControllerOffset).isEmpty() || allHandlers > MIXED_HANDLERS;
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
                                        .orElse(Double.NaN)
                                / 1e9)
                        .min()
                        .orElse(Double.NaN)));
        metrics.put("bytesInPerSecond", rate(Quantity.BytesIn, ""));
        metrics.put("bytesOutPerSecond", rate(Quantity.BytesOut, ""));
        metrics.put("underReplicatedPartitions", to.get(Quantity.UnderReplicated, ""));
        metrics.put("diskBytesPerSecond", totalRate(Quantity.ProcessDiskBytes));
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
            metrics.put(BrokerMetricNames.NODE_CORES, cores);
            metrics.put(
                    BrokerMetricNames.NODE_BUSY,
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
                                BrokerMetricNames.NETWORK_BUSY,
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

    /** Leaves out a device or a thread that only one of the two scrapes has. */
    private DoubleStream rates(Quantity counter, String prefix) {
        return to.parts(counter).keySet().stream()
                .filter(part -> part.startsWith(prefix))
                .mapToDouble(part -> rate(counter, part))
                .filter(Double::isFinite);
    }

    private double totalRate(Quantity counter) {
        return rates(counter, "").reduce(Double::sum).orElse(Double.NaN);
    }

    private static double either(double first, double second) {
        return Double.isNaN(first) ? second : first;
    }

    /** Returns infinity for a share that is further above 1 than the times of the scrapes can explain. */
    private double share(double value) {
        return value > 1 + SHARE_ERROR + WAKE_UP_SECONDS / seconds()
                ? Double.POSITIVE_INFINITY
                : Math.max(0, Math.min(1, value));
    }
}
