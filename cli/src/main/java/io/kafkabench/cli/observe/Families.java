package io.kafkabench.cli.observe;

import io.kafkabench.api.spec.Bounds;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Groups busy topics into families, and chooses the busiest that fit one benchmark. */
final class Families {
    static final int MAX_PARTITIONS_PER_TOPIC = 10_000;
    private static final int MAX_WORKLOADS = 50;
    private static final int MAX_TOPICS = 1000;
    private static final Pattern UUID_OR_NUMBER =
            Pattern.compile("\\p{XDigit}{8}(-?\\p{XDigit}{4}){3}-?\\p{XDigit}{12}|\\d+");

    /** A workload loads its topics evenly, so a topic must have this much of the rate of its family's busiest. */
    private static final double LIKE_RATE = 0.5;

    private static final double LIKE_SIZE = 0.67;

    /** A family with less of both the records and the bytes is not worth the memory of its clients. */
    private static final double NEGLIGIBLE = 0.001;

    private Families() {}

    /** Topics with unlike names are put together only if there would otherwise be too many workloads. */
    static List<Family> choose(List<TopicLoad> topics) {
        Family all = new Family(topics);
        double rate = all.rate();
        double bytes = Math.max(Double.MIN_NORMAL, all.bytesPerSecond());
        ToDoubleFunction<Family> share = family -> Math.max(family.rate() / rate, family.bytesPerSecond() / bytes);
        List<Family> families =
                group(topics, name -> UUID_OR_NUMBER.matcher(name).replaceAll("0"));
        if (families.size() > MAX_WORKLOADS) {
            families = group(topics, name -> "");
        }
        List<Family> chosen = new ArrayList<>();
        int partitionsLeft = Bounds.PARTITIONS;
        for (Family family : families.stream()
                .sorted(Comparator.comparingDouble(share).reversed())
                .toList()) {
            int fitting = Math.min(family.topics().size(), partitionsLeft / family.partitionsEach());
            if (fitting > 0
                    && chosen.size() < MAX_WORKLOADS
                    && (chosen.isEmpty() || share.applyAsDouble(family) >= NEGLIGIBLE)) {
                chosen.add(new Family(family.topics().subList(0, fitting)));
                partitionsLeft -= fitting * family.partitionsEach();
            }
        }
        return chosen;
    }

    private static List<Family> group(List<TopicLoad> topics, UnaryOperator<String> stem) {
        Map<List<Object>, List<List<TopicLoad>>> byKind = new LinkedHashMap<>();
        for (TopicLoad topic : topics.stream()
                .sorted(Comparator.comparingDouble(TopicLoad::rate).reversed().thenComparing(TopicLoad::name))
                .toList()) {
            List<List<TopicLoad>> candidates = byKind.computeIfAbsent(
                    List.of(stem.apply(topic.name()), topic.kind()), unused -> new ArrayList<>());
            candidates.stream()
                    .filter(family -> family.size() < MAX_TOPICS && isLike(topic, family.get(0)))
                    .findFirst()
                    .ifPresentOrElse(
                            family -> family.add(topic), () -> candidates.add(new ArrayList<>(List.of(topic))));
        }
        return byKind.values().stream().flatMap(List::stream).map(Family::new).toList();
    }

    private static boolean isLike(TopicLoad topic, TopicLoad busiest) {
        return topic.rate() >= LIKE_RATE * busiest.rate()
                && Math.min(topic.valueBytes(), busiest.valueBytes())
                        >= LIKE_SIZE * Math.max(topic.valueBytes(), busiest.valueBytes());
    }
}
