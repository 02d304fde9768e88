package io.kafkabench.worker.connection;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.core.spec.Spelling;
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

/** Warns of client settings that Kafka does not know. Kafka ignores them, so a typo would silently skew the results. */
final class UnknownConfigs {
    private UnknownConfigs() {}

    static Optional<Notice> warning(Set<String> inFile, Set<String> shared, Workload workload) {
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
                : Optional.of(Notice.of(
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
