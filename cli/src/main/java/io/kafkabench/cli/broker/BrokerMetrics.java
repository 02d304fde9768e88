package io.kafkabench.cli.broker;

import io.kafkabench.worker.monitoring.Cgroup;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import java.util.Map;
import java.util.function.ToLongFunction;

/** Makes the embedded and demo brokers serve Prometheus metrics, through Strimzi's metrics reporter. */
final class BrokerMetrics {
    /** The reporter serves only these, which keeps a scrape cheap. */
    private static final String ALLOWED = String.join(
            ",",
            "kafka_server_brokertopicmetrics_(replication)?bytes.*",
            "kafka_server_kafkarequesthandlerpool_.*",
            "kafka_network_socketserver_.*",
            "kafka_network_requestmetrics_(requestqueue|local|remote|responsequeue|total)timems.*",
            "kafka_server_replicamanager_.*",
            "kafka_server_socket_server_metrics_(io_wait_time_ns|connection_count|connection_creation).*",
            "kafka_server_kafkaserver_linux_disk_.*");

    private BrokerMetrics() {}

    static Map<String, String> settings(String host, int port) {
        return Map.of(
                "metric.reporters",
                "io.strimzi.kafka.metrics.prometheus.ServerKafkaMetricsReporter",
                "kafka.metrics.reporters",
                "io.strimzi.kafka.metrics.prometheus.ServerYammerMetricsReporter",
                "prometheus.metrics.reporter.listener",
                "http://" + host + ":" + port,
                "prometheus.metrics.reporter.allowlist",
                ALLOWED);
    }

    /** Adds what a broker's own page lacks to show that it is short of CPU. The throttling has cAdvisor's names. */
    static void addCpuLimit() {
        var unused = GaugeWithCallback.builder()
                .name("jvm_available_processors")
                .callback(gauge -> gauge.call(Runtime.getRuntime().availableProcessors()))
                .register();
        Map.<String, ToLongFunction<Cgroup.Throttling>>of(
                        "container_cpu_cfs_periods",
                        Cgroup.Throttling::periods,
                        "container_cpu_cfs_throttled_periods",
                        Cgroup.Throttling::throttled)
                .forEach((name, count) -> CounterWithCallback.builder()
                        .name(name)
                        .callback(counter -> Cgroup.ofThisProcess()
                                .throttling()
                                .ifPresent(now -> counter.call((double) count.applyAsLong(now))))
                        .register());
    }
}
