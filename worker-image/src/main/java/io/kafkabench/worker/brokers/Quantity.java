package io.kafkabench.worker.brokers;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Lists what is read from a page of metrics, with the names that each exporter gives it. The names are in lower case, and
 * are as {@link Snapshot} rewrites those of the JMX exporter without rules, which is what Amazon MSK serves.
 */
enum Quantity {
    BytesIn("kafka_server_brokertopicmetrics_bytesin(persec)?(_count)?(_total)?"),
    BytesOut("kafka_server_brokertopicmetrics_bytesout(persec)?(_count)?(_total)?"),

    /** It counts idle nanoseconds per thread. The gauges of nearly the same name are means since the broker started. */
    HandlerIdle("kafka_server_kafkarequesthandlerpool_requesthandleravgidlepercent(_count)?(_total)?"),

    /** Where a node is also a controller, only this one leaves the controller's threads out. */
    BrokerHandlerIdle("kafka_server_kafkarequesthandlerpool_brokerrequesthandleravgidlepercent(_count)?(_total)?"),
    /** Only a node that is a KRaft controller has this. */
    ControllerOffset(false, "kafka_controller_kafkacontroller_lastappliedrecordoffset"),
    /** Kafka's gauge of idle network threads is not read: it is a mean over all listeners, and may be the controller's. */
    NetworkThreadWait("kafka_server_socket_?server_?metrics_io_wait_time_ns(_total)?", "listener", "networkprocessor"),

    ProduceCount("kafka_network_requestmetrics_localtimems(_count)?(_total)?"),
    ProduceSum("kafka_network_requestmetrics_(requestqueue|local|remote)timems_sum", Snapshot.NAME),

    /** It is the mean since the broker started, which gives the sum when multiplied by the count. */
    ProduceMean(false, "kafka_network_requestmetrics_(requestqueue|local|remote)timems_mean", Snapshot.NAME),
    ProduceMedian(
            false, "kafka_network_requestmetrics_(requestqueue|local|remote)timems_50thpercentile", Snapshot.NAME),
    UnderReplicated(false, "kafka_server_replicamanager_underreplicatedpartitions"),
    ProcessDiskBytes("kafka_server_kafkaserver_linux_disk_(read|write)_bytes", Snapshot.WHOLE_NAME),
    CpuSeconds("process_cpu_seconds_total"),
    CpuNanos("java_lang_operatingsystem_processcputime"),
    Processors(false, "java_lang_operatingsystem_availableprocessors|jvm_available_processors"),
    GcSeconds("jvm_gc_collection_seconds_sum", "gc"),
    CpuPeriods("container_cpu_cfs_periods_total"),
    CpuThrottledPeriods("container_cpu_cfs_throttled_periods_total"),

    /** The kernel's count of I/O wait can go down, so this is not checked for resets. */
    NodeCpuSeconds(false, "node_cpu_seconds_total", "mode", "cpu"),
    DiskOperations("node_disk_(reads|writes)_completed_total", "device", Snapshot.WHOLE_NAME),
    DiskBytes("node_disk_(read|written)_bytes_total", "device", Snapshot.WHOLE_NAME),
    DiskBusySeconds("node_disk_io_time_seconds_total", "device"),
    NetworkReceived("node_network_receive_bytes_total", "device"),
    NetworkSent("node_network_transmit_bytes_total", "device"),
    NetworkSpeed(false, "node_network_speed_bytes", "device");

    /** Matches the name of every series that may be wanted, in Java and in PromQL. */
    static final String ANY_NAME = "(?i)"
            + Arrays.stream(values()).map(quantity -> quantity.names.pattern()).collect(joining("|"))
            + "|kafka_network_requestmetrics_(requestqueue|remote)timems|kafka_(controller_kafkacontroller|server_(brokertopicmetrics|kafkarequesthandlerpool|replicamanager|kafkaserver)|network_requestmetrics)_(count|value|mean|50thpercentile)";

    private static final Map<String, Optional<Quantity>> BY_NAME = new ConcurrentHashMap<>();

    final boolean counter;

    /** The labels that tell its series apart, in lower case and without underscores. Series that agree in them are added up. */
    @SuppressWarnings("ImmutableEnumChecker")
    final List<String> parts;

    private final Pattern names;

    Quantity(String names, String... parts) {
        this(true, names, parts);
    }

    Quantity(boolean counter, String names, String... parts) {
        this.counter = counter;
        this.names = Pattern.compile(names);
        this.parts = List.of(parts);
    }

    static Optional<Quantity> named(String name) {
        if (BY_NAME.size() > 10_000) {
            BY_NAME.clear();
        }
        return BY_NAME.computeIfAbsent(
                name,
                unused -> Arrays.stream(values())
                        .filter(quantity -> quantity.names.matcher(name).matches())
                        .findFirst());
    }
}
