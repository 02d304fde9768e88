package io.kafkabench.cli.observe;

import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.sampling.SliceSample;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Fills in a workload's sizes, keys and headers. */
final class RecordFields {
    private static final int MAX_KEY_BYTES = 1024;
    private static final double NEGLIGIBLE_SHARE = 0.05;

    /** Each worker holds all the keys of every workload. */
    private static final int MAX_KEY_TABLE_BYTES = 64 << 20;

    private RecordFields() {}

    static void fill(WorkloadDraft draft) {
        if (draft.sample.isEmpty()) {
            sizeFromLogs(draft);
        } else {
            sizes(draft);
            headers(draft);
        }
        keys(draft);
    }

    private static void sizeFromLogs(WorkloadDraft draft) {
        draft.set("records.size", Math.round(draft.family.valueBytes()));
        StoredSize stored = draft.family.busiest().stored();
        if (stored == null) {
            draft.guessed.add("the record size, which is only a default, because the logs' sizes are unknown too"
                    + " (they need Describe on the cluster)");
            return;
        }
        draft.guessed.add("the record size, from " + stored.source()
                + ", so it is the size after any compression and includes keys and headers");
        if (draft.family.kind().compacted()) {
            draft.notes.add("Compaction shrinks the logs, so the records may be larger than this");
        }
    }

    private static void sizes(WorkloadDraft draft) {
        RecordSample sample = draft.sample;
        List<SizeMix.Entry> mix = SizeMix.of(sample.valueSizes());
        if (mix.size() == 1) {
            draft.set("records.size", mix.get(0).size());
        } else {
            draft.set("records.sizes", mix);
        }
        draft.measured.add("a mean value of "
                + ByteSizes.brief(sample.perRecord(record -> Math.max(0, record.valueBytes()))) + " in a sample of "
                + Words.count(sample.records().count(), "record"));
        double removed = sample.shareOfOffsets(slice -> slice.offsets()
                - slice.markers()
                - slice.aborted()
                - slice.records().size());
        if (removed > 0) {
            draft.notes.add("Compaction had already removed " + Words.percent(removed)
                    + " of the new records. The rate includes them, but sizes, keys and batches are those of the rest");
        }
        double tombstones = sample.shareOfRecords(record -> record.valueBytes() < 0);
        if (tombstones > 0) {
            draft.notes.add(
                    Words.percent(tombstones) + " of the records are tombstones, which become values of 1 byte");
        }
        if (sample.shareOfRecords(record -> record.valueBytes() < TrackingId.BYTES) > 0.1) {
            draft.notes.add("Values under " + TrackingId.BYTES
                    + " bytes get a header for their tracking ID, so the benchmark writes more than was observed");
        }
    }

    private static void headers(WorkloadDraft draft) {
        List<Map<String, Object>> headers = HeaderMix.of(draft.sample);
        if (!headers.isEmpty()) {
            draft.set("records.headers", headers);
            draft.measured.add("the lengths of the headers, whose names and values are made up");
        }
    }

    private static void keys(WorkloadDraft draft) {
        KeySpread busiest = draft.family.busiest().keys();
        double keyed = draft.sample.isEmpty() ? 0 : draft.sample.shareOfRecords(RecordFields::hasKey);
        if (keyed > NEGLIGIBLE_SHARE && keyed < 1 - NEGLIGIBLE_SHARE) {
            draft.notes.add(Words.percent(keyed) + " of the records have a key, and "
                    + (busiest == null ? "none" : "all") + " of the benchmark's do");
        }
        if (busiest == null) {
            if (draft.family.kind().compacted()) {
                draft.set("records.keys.distribution", KeyDistribution.Uniform);
                draft.guessed.add("the keys, which a compacted topic needs");
            }
            return;
        }
        long count = Math.min(
                KeySpread.MAX_COUNT,
                draft.family.topics().stream()
                        .map(TopicLoad::keys)
                        .filter(Objects::nonNull)
                        .mapToLong(KeySpread::count)
                        .sum());
        long size = Math.round(draft.sample.perRecord(record -> Math.max(0, record.keyBytes())) / keyed);
        if (size > MAX_KEY_BYTES) {
            draft.notes.add("Its keys of " + ByteSizes.brief((double) size) + " are longer than a benchmark's can be");
        }
        size = Math.max(1, Math.min(MAX_KEY_BYTES, size));
        draft.set("records.keys.distribution", busiest.distribution());
        // A key holds its number in decimal digits.
        draft.set(
                "records.keys.count",
                Math.min(count, Math.min((long) Math.pow(10, (double) size), MAX_KEY_TABLE_BYTES / size)));
        draft.set("records.keys.size", size);
        draft.measured.add("the keys' size");
        draft.guessed.add("the number and spread of the keys, from how often they repeat in the sample");
    }

    private static boolean hasKey(SliceSample.Shape record) {
        return record.keyBytes() >= 0;
    }
}
