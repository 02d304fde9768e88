package io.kafkabench.cli.observe;

import io.kafkabench.cli.observe.GroupWatch.Reader;
import io.kafkabench.worker.sampling.SliceSample;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.jspecify.annotations.Nullable;

/** How a topic's logs grew in this many seconds. {@code partitions} has those that answered. */
record TopicGrowth(TopicDescription description, List<PartitionGrowth> partitions, double seconds) {
    static final String TIERED = "remote.storage.enable";

    private static final int GUESSED_VALUE_BYTES = 1024;
    private static final double SIZE_TOLERANCE = 0.1;

    /** A stored record has about this much around its key, value and headers. */
    private static final int RECORD_FRAMING_BYTES = 9;

    /** With fewer records than this for each partition, chance and batching make any topic look skewed. */
    private static final int RECORDS_TO_SEE_SKEW = 1000;

    String name() {
        return description.name();
    }

    long offsets() {
        return partitions.stream().mapToLong(PartitionGrowth::offsets).sum();
    }

    /** Puts together all that is known of the topic. {@code planned} is the number of slices that were asked for. */
    TopicLoad load(
            RecordSample sample,
            long planned,
            boolean forbidden,
            @Nullable Map<String, String> settings,
            Set<Reader> readers) {
        boolean read = !sample.isEmpty();
        Set<Caveat> caveats = caveats();
        if (!read) {
            caveats.add(forbidden ? Caveat.ReadForbidden : Caveat.NothingRead);
        } else if (sample.slices().size() < planned) {
            caveats.add(Caveat.PartlyRead);
        }
        if (settings == null) {
            caveats.add(Caveat.SettingsUnknown);
        }
        // Compaction and a remote tier shrink a log's local bytes and keep its offsets.
        boolean shrinks = settings != null
                && (settings.getOrDefault("cleanup.policy", "").contains("compact")
                        || "true".equals(settings.get(TIERED)));
        StoredSize stored = shrinks ? null : StoredSize.of(partitions).orElse(null);
        if (read && stored != null && contradicts(stored, sample)) {
            caveats.add(Caveat.SizesUncertain);
        }
        // A sample that lies inside one aborted transaction says nothing of the other offsets.
        double uncommitted = read || sample.offsets() >= offsets()
                ? sample.shareOfOffsets(slice -> slice.markers() + slice.aborted())
                : 0;
        KeySpread keys = read && sample.isKeyed() ? keys(sample) : null;
        return new TopicLoad(
                name(),
                new TopicLoad.Kind(
                        description.partitions().size(),
                        // A partition that is being moved has extra replicas.
                        description.partitions().stream()
                                .mapToInt(each -> each.replicas().size())
                                .min()
                                .orElse(1),
                        Stream.ofNullable(settings)
                                .flatMap(all -> all.entrySet().stream())
                                .filter(each -> !each.getKey().equals(TIERED))
                                .collect(Collectors.toMap(
                                        Map.Entry::getKey,
                                        Map.Entry::getValue,
                                        (first, second) -> first,
                                        TreeMap::new)),
                        read ? sample.codec() : null,
                        keys != null,
                        read && sample.isTransactional(),
                        (int) readers.stream().map(Reader::group).distinct().count()),
                offsets() / seconds * (1 - uncommitted),
                read
                        ? sample.perRecord(record -> Math.max(0, record.valueBytes()))
                        : stored == null ? GUESSED_VALUE_BYTES : Math.max(1, stored.bytes() - RECORD_FRAMING_BYTES),
                sample,
                keys,
                stored,
                readers,
                caveats);
    }

    /** The two are comparable only if every offset holds a record, and a sample of all of them needs no check. */
    private boolean contradicts(StoredSize stored, RecordSample sample) {
        return stored.ofNewRecords()
                && sample.offsets() < offsets()
                && sample.shareOfOffsets(slice -> slice.records().size()) > 1 - SIZE_TOLERANCE / 2
                && Math.abs(sample.storedBytes() / stored.bytes() - 1) > SIZE_TOLERANCE;
    }

    private Set<Caveat> caveats() {
        Set<Caveat> caveats = EnumSet.noneOf(Caveat.class);
        double fairShare = (double) offsets() / description.partitions().size();
        if (partitions.size() < description.partitions().size()) {
            caveats.add(Caveat.PartitionsSilent);
        }
        for (PartitionGrowth each : partitions) {
            if (each.kept() < each.offsets()) {
                caveats.add(Caveat.Retention);
            }
            if (fairShare >= RECORDS_TO_SEE_SKEW && each.offsets() > 2 * fairShare) {
                caveats.add(Caveat.Skewed);
            }
        }
        return caveats;
    }

    /** Each partition has keys of its own, so those that were not sampled add to the count. */
    private KeySpread keys(RecordSample sample) {
        long sampled = sample.slices().stream()
                .map(slice -> slice.slice().partition())
                .distinct()
                .count();
        long written = partitions.stream().filter(each -> each.offsets() > 0).count();
        return KeySpread.fit(sample.records()
                        .filter(record -> record.keyBytes() >= 0)
                        .mapToLong(SliceSample.Shape::keyHash))
                .times((double) written / sampled);
    }
}
