package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.BenchmarkSpecBuilder;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.plan.ResourceEstimate;
import io.kafkabench.protocol.plan.TopicPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.plan.WorkloadBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Plans the long step that holds a search's answer, and keeps it from filling the brokers' disks. */
public final class Soak {
    /** The topics keep this much traffic. A soak ends before its consumers are half as far behind. */
    public static final Duration KEPT = Duration.ofMinutes(2);

    /** By default a broker looks for old segments every five minutes, and deletes them a minute later. */
    private static final Duration DELETION_DELAY = Duration.ofMinutes(6);

    /** Some services refuse smaller segments. */
    private static final long MIN_SEGMENT_BYTES = 50 * ByteSizes.MIB;

    private static final long MAX_SEGMENT_BYTES = 1024 * ByteSizes.MIB;

    private Soak() {}

    static BenchmarkSpec of(BenchmarkSpec spec, FieldParser fields) {
        String soak = requireNonNull(spec.search()).soak();
        Duration length = fields.duration(
                "search.soak", soak, TimelinePlanner.DAY, TimelinePlanner.SECOND, TimelinePlanner.LONGEST);
        if (length.compareTo(fields.duration(
                        "duration",
                        spec.duration(),
                        TimelinePlanner.defaultWindow(true),
                        TimelinePlanner.SECOND,
                        TimelinePlanner.LONGEST))
                <= 0) {
            fields.refuse(
                    "search.soak", soak, "must be longer than the other steps of the search, which duration sets");
        }
        if (Stream.ofNullable(spec.workloads())
                .flatMap(List::stream)
                .anyMatch(each -> each.duration() != null || each.phases() != null || each.startAfter() != null)) {
            fields.refuse(
                    "search.soak",
                    soak,
                    "needs every workload to run for the whole window. Leave out their startAfter, duration and phases");
        }
        if (spec.disruptions() != null) {
            fields.refuse(
                    "search.soak",
                    soak,
                    "cannot go with disruptions, since a soak's retention could remove the records that an outage held up. For a broker that is down, use topic.placement.without");
        }
        return BenchmarkSpecBuilder.builder(spec)
                .duration(Durations.format(length))
                .build();
    }

    /** Gives the run's own topics a retention. Only what they retain then counts toward {@code maxBytes}, if that keeps to it. */
    static List<Workload> retained(List<Workload> workloads, long maxBytes) {
        List<Workload> bounded = workloads.stream()
                .map(each -> isOursToBound(each, workloads) ? withRetention(each) : each)
                .toList();
        double deleted = IntStream.range(0, workloads.size())
                .filter(index -> isOursToBound(workloads.get(index), workloads))
                .mapToObj(bounded::get)
                .mapToDouble(each -> written(each) - diskBytes(each))
                .sum();
        boolean fits = bounded.stream().mapToDouble(Soak::written).sum() - deleted <= maxBytes;
        return ByteLimit.share(
                bounded, fits ? (long) Math.min(WorkloadPlanner.MAX_BYTES, maxBytes + deleted) : maxBytes);
    }

    /** A replay needs every record, and a user's own retention stands. */
    private static boolean isOursToBound(Workload workload, List<Workload> all) {
        return workload.topics().owned()
                && workload.records().sizesKnown()
                && workload.end() instanceof WindowEnd.TimedLoad
                && written(workload) > 0
                && workload.topics().config().keySet().stream()
                        .noneMatch(key -> key.matches("retention\\..*|segment\\..*|cleanup\\.policy"))
                && all.stream()
                        .noneMatch(each ->
                                each.end() instanceof WindowEnd.Replay replay && replay.of() == workload.index());
    }

    private static Workload withRetention(Workload workload) {
        long perPartition = (long)
                Math.max(MIN_SEGMENT_BYTES, bytesIn(KEPT, workload) / new ResourceEstimate(workload, 1).partitions());
        TopicPlan topics = workload.topics();
        Map<String, String> config = new TreeMap<>(topics.config());
        config.put("retention.bytes", Long.toString(perPartition));
        config.put(
                "segment.bytes",
                Long.toString(Math.max(MIN_SEGMENT_BYTES, Math.min(MAX_SEGMENT_BYTES, perPartition / 4))));
        return WorkloadBuilder.builder(workload)
                .topics(new TopicPlan(
                        topics.names(),
                        topics.partitions(),
                        topics.replicationFactor(),
                        config,
                        topics.keep(),
                        topics.placement()))
                .build();
    }

    /** Returns the most that a workload's topics hold at one time, before compression and replication. */
    public static double diskBytes(Workload workload) {
        Map<String, String> config = workload.topics().config();
        return Stream.of("retention.bytes", "segment.bytes")
                        .allMatch(key -> config.getOrDefault(key, "").matches("\\d{1,18}"))
                ? Math.min(
                        written(workload),
                        new ResourceEstimate(workload, 1).partitions()
                                        * (Double.parseDouble(config.get("retention.bytes"))
                                                + Double.parseDouble(config.get("segment.bytes")))
                                + bytesIn(DELETION_DELAY, workload))
                : written(workload);
    }

    private static double written(Workload workload) {
        return new ResourceEstimate(workload, 1).certainBytes();
    }

    private static double bytesIn(Duration time, Workload workload) {
        return written(workload)
                * Durations.seconds(time)
                / Durations.seconds(
                        workload.timeline().warmup().plus(workload.timeline().window()));
    }
}
