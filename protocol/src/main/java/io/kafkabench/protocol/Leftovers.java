package io.kafkabench.protocol;

import io.kafkabench.api.status.KafkaObjects;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists the topics and groups that could not be deleted, with Kafka's reason if it gave one. */
public record Leftovers(
        List<String> topics, List<String> groups, @Nullable String cause) {
    public static final Leftovers NONE = of(KafkaObjects.NONE, null);

    public static Leftovers of(KafkaObjects objects, @Nullable String cause) {
        return new Leftovers(objects.topics(), objects.groups(), cause);
    }

    public KafkaObjects objects() {
        return new KafkaObjects(topics, groups);
    }
}
