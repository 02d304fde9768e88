package io.kafkabench.cli.observe;

import io.kafkabench.cli.observe.GroupWatch.Reader;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What was observed of one busy topic.
 *
 * @param rate records per second, without the markers and aborted records that the sample showed
 * @param valueBytes the mean size of a value, from the sample, or else from {@code stored}, or else a guess
 * @param keys null if the sample is empty or most records have no key
 */
record TopicLoad(
        String name,
        Kind kind,
        double rate,
        double valueBytes,
        RecordSample sample,
        @Nullable KeySpread keys,
        @Nullable StoredSize stored,
        Set<Reader> readers,
        Set<Caveat> caveats) {
    /** What topics must have in common to be one workload. {@code codec} is null if no record was read. */
    record Kind(
            int partitions,
            int replicas,
            Map<String, String> settings,
            @Nullable String codec,
            boolean keyed,
            boolean transactional,
            int groups) {
        boolean compacted() {
            return settings.getOrDefault("cleanup.policy", "").contains("compact");
        }
    }

    double bytesPerSecond() {
        return rate * valueBytes;
    }
}
