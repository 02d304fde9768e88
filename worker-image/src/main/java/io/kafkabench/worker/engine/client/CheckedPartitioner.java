package io.kafkabench.worker.engine.client;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.runtime.WorkerException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.Partitioner;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.metrics.Monitorable;
import org.apache.kafka.common.metrics.PluginMetrics;
import org.jspecify.annotations.Nullable;

/**
 * Calls the user's partitioner, and ends the run in Error if that throws or picks a partition that does not exist.
 * {@code KafkaProducer} would let such a record time out, which looks like a fault of Kafka's.
 */
public final class CheckedPartitioner implements Partitioner, Monitorable {
    private static final String OWN_CLASS = "kafkabench.partitioner.class";

    private @Nullable Partitioner own;

    /** Returns the producer's settings with this class in front of any partitioner that they name. */
    static Map<String, Object> around(Map<String, Object> settings, ProducerConfig config) {
        Class<?> named = config.getClass(ProducerConfig.PARTITIONER_CLASS_CONFIG);
        Map<String, Object> checked = new HashMap<>(settings);
        if (named != null && Partitioner.class.isAssignableFrom(named)) {
            checked.put(OWN_CLASS, named);
            checked.put(ProducerConfig.PARTITIONER_CLASS_CONFIG, CheckedPartitioner.class);
        }
        return checked;
    }

    @Override
    public void configure(Map<String, ?> settings) {
        Map<String, Object> original = new HashMap<>(settings);
        Class<?> named = (Class<?>) requireNonNull(original.remove(OWN_CLASS));
        original.put(ProducerConfig.PARTITIONER_CLASS_CONFIG, named.getName());
        try {
            own = named.asSubclass(Partitioner.class).getDeclaredConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new KafkaException(
                    "The partitioner " + named.getName()
                            + " needs a public constructor without arguments that does not throw",
                    e);
        }
        own.configure(original);
    }

    @Override
    public void withPluginMetrics(PluginMetrics metrics) {
        if (own instanceof Monitorable monitorable) {
            monitorable.withPluginMetrics(metrics);
        }
    }

    @Override
    public int partition(String topic, Object key, byte[] keyBytes, Object value, byte[] valueBytes, Cluster cluster) {
        int partition;
        try {
            partition = requireNonNull(own).partition(topic, key, keyBytes, value, valueBytes, cluster);
        } catch (RuntimeException | AssertionError e) {
            // The exception's message is left out, because it may quote a sampled record.
            throw fault("threw " + e.getClass().getSimpleName() + whereThrown(e)
                    + ". Check that it can take these records, whose keys and values it gets as byte arrays");
        }
        int count = cluster.partitionsForTopic(topic).size();
        if (partition < 0 || partition >= count) {
            throw fault("chose partition " + partition + " of topic " + topic + ", whose partitions are 0 to "
                    + (count - 1) + ". Correct the partitioner, or raise topic.partitions");
        }
        return partition;
    }

    private String whereThrown(Throwable thrown) {
        return Arrays.stream(thrown.getStackTrace())
                .filter(frame -> frame.getModuleName() == null)
                .findFirst()
                .map(frame -> " at " + frame)
                .orElse("");
    }

    private WorkerException fault(String problem) {
        return new WorkerException(
                Reason.InvalidClientConfig,
                "The partitioner.class " + requireNonNull(own).getClass().getName() + " " + problem);
    }

    @Override
    public void close() {
        if (own != null) {
            own.close();
        }
    }
}
