package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;

/** Lists topics and groups by exact name. {@link NameRanges} reads and writes the short form of numbered names. */
public record KafkaObjects(
        @JsonPropertyDescription("The topic names. name-{0..9} stands for ten names.")
        List<String> topics,

        @JsonPropertyDescription("The consumer group names, in the same form as the topic names.")
        List<String> groups) {
    public static final KafkaObjects NONE = new KafkaObjects(List.of(), List.of());

    public boolean hasNone() {
        return topics.isEmpty() && groups.isEmpty();
    }
}
