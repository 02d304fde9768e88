package io.kafkabench.worker.connection;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.client.BatchEngineConfigs;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.text.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;

/** Warns of client settings that have no effect. Kafka ignores those that it does not know, so a typo would silently skew the results. */
public final class SettingWarnings {
    private SettingWarnings() {}

    public static List<Finding> of(ClientSettings settings, Workload workload) {
        Set<String> inFile = settings.fromFile.keySet();
        List<Finding> all = new ArrayList<>(settings.fileWarnings);
        List<String> ignored = inFile.stream()
                .filter(key -> !BatchEngineConfigs.isSupported(key)
                        && (ProducerConfig.configNames().contains(key)
                                || ConsumerConfig.configNames().contains(key)))
                .toList();
        if (workload.engine() == EngineKind.Batch && !ignored.isEmpty()) {
            all.add(new Finding(
                    Reason.SettingIgnored,
                    "The client file sets " + String.join(", ", ignored) + ", which the Batch engine ignores",
                    "Use engine: Client if they matter"));
        }
        if (workload.hasProducers()
                && !workload.kafkaPartitions()
                && !settings.partitionerSettings().isEmpty()) {
            all.add(new Finding(
                    Reason.SettingIgnored,
                    "The client file sets " + String.join(", ", settings.partitionerSettings())
                            + ", which needs producers.partitioning: Kafka",
                    "Set that, or remove them"));
        }
        unknown(inFile, settings.fromSpec.keySet(), workload).ifPresent(all::add);
        return all;
    }

    private static Optional<Finding> unknown(Set<String> inFile, Set<String> shared, Workload workload) {
        Set<String> any = Stream.of(
                        ProducerConfig.configNames(), ConsumerConfig.configNames(), AdminClientConfig.configNames())
                .flatMap(Set::stream)
                .collect(Collectors.toSet());
        List<String> found = new ArrayList<>();
        // A line of the file that resembles no setting could be part of a password, so it is never printed.
        check(
                "the client file",
                inFile.stream()
                        .filter(key -> Spelling.nearest(key, any).isPresent())
                        .toList(),
                any,
                found);
        check("kafka.config", shared, any, found);
        check("producers.config", workload.producers().config().keySet(), ProducerConfig.configNames(), found);
        check("consumers.config", workload.consumers().config().keySet(), ConsumerConfig.configNames(), found);
        return found.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        Reason.UnknownClientKey,
                        "The Kafka client does not know, and ignores, " + String.join("; ", found)));
    }

    private static void check(String where, Collection<String> keys, Set<String> known, List<String> found) {
        keys.stream()
                .filter(key -> !known.contains(key))
                .forEach(key -> found.add(key + " in " + where
                        + Spelling.nearest(key, known)
                                .map(meant -> " (did you mean " + meant + "?)")
                                .orElse("")));
    }
}
