package io.kafkabench.cli.broker;

import java.util.Map;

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
}
