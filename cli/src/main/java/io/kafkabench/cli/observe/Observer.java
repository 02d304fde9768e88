package io.kafkabench.cli.observe;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import io.kafkabench.api.units.Durations;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.sampling.LogSampler;
import io.kafkabench.worker.sampling.LogSlice;
import io.kafkabench.worker.sampling.SliceSample;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/** Watches a cluster: it compares the logs before and after a wait, and then samples what was written meanwhile. */
record Observer(ClusterReader cluster, Map<String, Object> fetchSettings, Consumer<String> progress) {
    private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(10);

    /** {@code unmeasured} counts the topics that came, went or did not answer. */
    record Observation(Duration length, int topics, int unmeasured, List<TopicLoad> busy, boolean sawAllGroups) {}

    Observation observe(Pattern wanted, Duration length) {
        Map<String, Uuid> ids = cluster.topicIds();
        List<String> names = matching(ids.keySet(), wanted);
        Collection<TopicDescription> atStart = cluster.describe(names);
        Map<String, Integer> partitionsAtStart = atStart.stream()
                .collect(toMap(
                        TopicDescription::name, topic -> topic.partitions().size()));
        GroupWatch groups = new GroupWatch(cluster.admin());
        LogSnapshot before = LogSnapshot.take(cluster, leaders(atStart));
        progress.accept("Watching " + Words.count(atStart.size(), "topic") + " for " + Durations.format(length));
        waitUntil(before.nanos() + length.toNanos());

        // Kafka's client would keep asking for the offsets of a deleted topic until its time ran out.
        Map<String, Uuid> idsAfter = cluster.topicIds();
        // Leaders may have moved meanwhile, and partitions may have been added.
        Collection<TopicDescription> topics = cluster.describe(partitionsAtStart.keySet().stream()
                .filter(name -> Objects.equals(ids.get(name), idsAfter.get(name)))
                .toList());
        LogSnapshot after = LogSnapshot.take(cluster, leaders(topics));
        List<TopicGrowth> measured = topics.stream()
                .map(topic -> after.since(before, topic, partitionsAtStart.getOrDefault(topic.name(), 0)))
                .filter(topic -> !topic.partitions().isEmpty())
                .toList();
        if (measured.isEmpty()) {
            throw new CannotRunException("Kafka gave the offsets of none of the topics. Check that they still exist,"
                    + " and that their partitions have leaders");
        }
        List<TopicGrowth> busy =
                measured.stream().filter(topic -> topic.offsets() > 0).toList();
        GroupWatch.Readers readers = groups.finish();
        List<TopicLoad> loads = busy.isEmpty() ? List.of() : sample(busy, readers);
        if (loads.isEmpty()) {
            throw new CannotRunException("No record was " + (busy.isEmpty() ? "written" : "committed") + " to the "
                    + Words.count(measured.size(), "topic") + " in " + Durations.format(length)
                    + ", so there is no load to import. Try at a busier time, or with a longer --observe");
        }
        long created = idsAfter.keySet().stream()
                .filter(name -> !ids.containsKey(name) && wanted.matcher(name).matches())
                .count();
        return new Observation(
                length, measured.size(), names.size() - measured.size() + (int) created, loads, readers.complete());
    }

    private static List<String> matching(Set<String> all, Pattern wanted) {
        if (all.isEmpty()) {
            throw new CannotRunException(
                    "The cluster has no topics that this user may see. If it has topics, grant Describe on them");
        }
        List<String> names = all.stream().filter(wanted.asMatchPredicate()).toList();
        if (names.isEmpty()) {
            throw new BadInputException(
                    "--topics " + wanted + " matches none of the "
                            + Words.count(all.size(), "topic")
                            + " that this user may see. It is a regular expression that must match a whole name, such as 'orders.*'");
        }
        return names;
    }

    private static Map<TopicPartition, Node> leaders(Collection<TopicDescription> topics) {
        Map<TopicPartition, Node> leaders = new HashMap<>();
        topics.forEach(topic -> topic.partitions().stream()
                .filter(each -> each.leader() != null && !each.leader().isEmpty())
                .forEach(each -> leaders.put(new TopicPartition(topic.name(), each.partition()), each.leader())));
        return leaders;
    }

    private void waitUntil(long deadline) {
        while (deadline - System.nanoTime() > PROGRESS_INTERVAL.toNanos()) {
            Waiter.UNSTOPPABLE.pause(PROGRESS_INTERVAL);
            progress.accept(
                    Durations.format(Duration.ofSeconds(Math.round((deadline - System.nanoTime()) / 1e9))) + " left");
        }
        Waiter.UNSTOPPABLE.until(() -> false, deadline);
    }

    private List<TopicLoad> sample(List<TopicGrowth> busy, GroupWatch.Readers readers) {
        progress.accept("Sampling the records of " + Words.count(busy.size(), "busy topic"));
        List<LogSlice> slices =
                SamplePlan.of(busy.stream().map(TopicGrowth::partitions).toList());
        LogSampler.Result read = LogSampler.sample(fetchSettings, slices, ClusterReader.TIMEOUT);
        Map<String, Long> planned =
                slices.stream().collect(groupingBy(slice -> slice.partition().topic(), counting()));
        Map<String, List<SliceSample>> samples = read.samples().stream()
                .collect(groupingBy(sample -> sample.slice().partition().topic()));
        Map<String, Map<String, String>> settings =
                cluster.settings(busy.stream().map(TopicGrowth::name).toList());
        return busy.stream()
                .map(topic -> topic.load(
                        new RecordSample(samples.getOrDefault(topic.name(), List.of())),
                        planned.getOrDefault(topic.name(), 0L),
                        read.forbidden().contains(topic.name()),
                        settings.get(topic.name()),
                        readers.byTopic().getOrDefault(topic.name(), Set.of())))
                .filter(load -> load.rate() > 0)
                .toList();
    }
}
