package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;

/** Topics and groups, by exact name. {@link NameRanges} reads and writes the short form. */
public record KafkaObjects(
        @JsonPropertyDescription("Topic names. name-{0..9} stands for ten names.")
        List<String> topics,

        @JsonPropertyDescription("Consumer group names, written the same way.")
        List<String> groups) {
    public static final KafkaObjects NONE = new KafkaObjects(List.of(), List.of());

    public boolean hasNone() {
        return topics.isEmpty() && groups.isEmpty();
    }
}
