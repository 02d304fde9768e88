package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists topics, groups and subjects by exact name. {@link NameRanges} reads and writes the short form of numbered names. */
public record KafkaObjects(
        @JsonPropertyDescription("The topic names. name-{0..9} stands for ten names.")
        List<String> topics,

        @JsonPropertyDescription("The consumer group names, in the same form as the topic names.")
        List<String> groups,

        @JsonPropertyDescription("The subjects in the schema registry, in the same form as the topic names.") @Nullable
        List<String> subjects) {
    public static final KafkaObjects NONE = new KafkaObjects(List.of(), List.of());

    public KafkaObjects {
        subjects = subjects == null || subjects.isEmpty() ? null : subjects;
    }

    public KafkaObjects(List<String> topics, List<String> groups) {
        this(topics, groups, null);
    }

    public boolean hasNone() {
        return topics.isEmpty() && groups.isEmpty() && subjects == null;
    }
}
