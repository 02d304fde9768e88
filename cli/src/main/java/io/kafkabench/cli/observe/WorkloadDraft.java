package io.kafkabench.cli.observe;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.core.spec.SpecPaths;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The fields of one workload, and what was measured and guessed to fill them. */
final class WorkloadDraft {
    private static final int NAMED_TOPICS = 3;

    final Family family;
    final RecordSample sample;
    final ObjectNode fields = JsonNodeFactory.instance.objectNode();
    final List<String> measured = new ArrayList<>();
    final List<String> guessed = new ArrayList<>();
    final List<String> notes = new ArrayList<>();

    /** Those that come from the fields, beside the ones of its topics. */
    final Set<Caveat> ownCaveats = EnumSet.noneOf(Caveat.class);

    private WorkloadDraft(Family family) {
        this.family = family;
        this.sample = family.sample();
    }

    /** {@code maxClients} is the most producers, and the most consumers, that this workload may have. */
    static WorkloadDraft of(Family family, int maxClients, boolean sawAllGroups) {
        WorkloadDraft draft = new WorkloadDraft(family);
        draft.describeTopic();
        RecordFields.fill(draft);
        ProducerFields.fill(draft, maxClients);
        ConsumerFields.fill(draft, maxClients, sawAllGroups);
        return draft;
    }

    void set(String path, Object value) {
        SpecPaths.set(fields, path, Documents.JSON.valueToTree(value));
    }

    List<String> comments() {
        int more = family.topics().size() - NAMED_TOPICS;
        List<String> comments = new ArrayList<>();
        comments.add("From "
                + family.topics().stream()
                        .limit(NAMED_TOPICS)
                        .map(TopicLoad::name)
                        .collect(Collectors.joining(", "))
                + (more > 0 ? " and " + Words.count(more, "like topic") : "") + ".");
        comments.add("Measured: " + String.join("; ", measured) + ".");
        comments.add("Guessed: " + String.join("; ", guessed) + ".");
        Stream.concat(caveats().map(caveat -> caveat.text), notes.stream()).forEach(note -> comments.add(note + "."));
        return comments;
    }

    Stream<Caveat> caveats() {
        return Stream.concat(family.topics().stream().flatMap(topic -> topic.caveats().stream()), ownCaveats.stream())
                .distinct()
                .sorted();
    }

    private void describeTopic() {
        if (family.topics().size() > 1) {
            set("topic.count", family.topics().size());
        }
        set("topic.partitions", family.partitionsEach());
        // Some services, such as Event Hubs, list no replicas.
        if (family.kind().replicas() > 0) {
            set("topic.replicationFactor", family.kind().replicas());
        }
        family.kind().settings().forEach((key, value) -> set("topic.config." + key, YamlDocument.value(key, value)));
        measured.add(
                caveats().anyMatch(Caveat.SettingsUnknown::equals)
                        ? "partitions and replication"
                        : "partitions, replication and topic settings");
        if (family.partitionsEach() < family.kind().partitions()) {
            notes.add("The topic has " + Words.count(family.kind().partitions(), "partition")
                    + ", which is more than a benchmark can create");
        }
    }
}
