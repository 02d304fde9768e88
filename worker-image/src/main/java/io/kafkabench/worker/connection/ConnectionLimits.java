package io.kafkabench.worker.connection;

import com.sun.management.UnixOperatingSystemMXBean;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.worker.runtime.WorkerException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.common.Node;

/** Finds the limits on new connections. Kafka's clients only log that a connection failed, and try again for ever. */
public final class ConnectionLimits {
    private static final int SPARE_FILES = 8;

    /** A broker that is just stopping also hangs up, but only once. */
    private static final int PROBES = 2;

    private ConnectionLimits() {}

    /** Returns a fault if this process can open hardly any more files. Each client needs a few, and one for each broker. */
    public static Optional<Notice> openFiles() {
        try {
            return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
                            && system.getOpenFileDescriptorCount() + SPARE_FILES >= system.getMaxFileDescriptorCount()
                    ? Optional.of(tooManyOpenFiles())
                    : Optional.empty();
        } catch (InternalError e) {
            // Counting them needs a file too.
            return Optional.of(tooManyOpenFiles());
        }
    }

    /** Throws {@link WorkerException} unless this process may open that many more files, and some for its clients. */
    public static void requireFiles(long files) {
        if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
                && 2 * system.getOpenFileDescriptorCount() + files > system.getMaxFileDescriptorCount()) {
            throw new WorkerException(
                    Reason.TooManyOpenFiles,
                    "spec.connections needs up to " + Decimals.count(files)
                            + " open files on this worker, beside those of its clients, and its limit is "
                            + Decimals.count(system.getMaxFileDescriptorCount())
                            + ". Raise it with ulimit -n or in the nodes' container runtime, or use more workers");
        }
    }

    static Notice tooManyOpenFiles() {
        return Notice.of(
                Reason.TooManyOpenFiles,
                "The worker has reached its limit on open files. Raise it with ulimit -n or in the nodes' container runtime, or use more workers");
    }

    /** Returns a fault if a broker hangs up on new connections before they have sent anything. */
    public static Optional<Notice> closedByBroker(List<Node> brokers) {
        return brokers.stream()
                .filter(broker -> IntStream.range(0, PROBES).allMatch(unused -> PortProbe.closesAtOnce(broker)))
                .findFirst()
                .map(
                        broker -> Notice.of(
                                Reason.ConnectionLimit,
                                "The broker at " + PortProbe.address(broker)
                                        + " closes new connections at once, as it does at max.connections.per.ip. Raise that limit, use fewer clients, or spread them over more workers"));
    }
}
