package io.kafkabench.cli.observe;

import java.util.List;

/** Like topics that become one workload, the busiest first. */
record Family(List<TopicLoad> topics) {
    TopicLoad busiest() {
        return topics.get(0);
    }

    TopicLoad.Kind kind() {
        return busiest().kind();
    }

    double rate() {
        return topics.stream().mapToDouble(TopicLoad::rate).sum();
    }

    double bytesPerSecond() {
        return topics.stream().mapToDouble(TopicLoad::bytesPerSecond).sum();
    }

    double valueBytes() {
        return bytesPerSecond() / rate();
    }

    /** Returns the partitions of each of the workload's topics. */
    int partitionsEach() {
        return Math.min(Families.MAX_PARTITIONS_PER_TOPIC, kind().partitions());
    }

    int partitions() {
        return topics.size() * partitionsEach();
    }

    RecordSample sample() {
        return new RecordSample(topics.stream()
                .flatMap(topic -> topic.sample().slices().stream())
                .toList());
    }

    /** Returns the name of its one topic, or the words that all its topics start with. */
    String label() {
        String prefix = busiest().name();
        for (TopicLoad topic : topics) {
            while (!topic.name().startsWith(prefix)) {
                prefix = prefix.replaceFirst("[._-]?[^._-]*$", "");
            }
        }
        return prefix.isEmpty() ? "like-" + busiest().name() : prefix;
    }
}
