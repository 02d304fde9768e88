package io.kafkabench.cli.observe;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.worker.sampling.SliceSample;
import io.kafkabench.worker.sampling.SliceSample.Batch;
import java.util.OptionalLong;

/** Fills in a workload's producers, with settings that give batches like those observed. */
final class ProducerFields {
    private static final int DEFAULT_BATCH_BYTES = 16_384;
    private static final int DEFAULT_REQUEST_BYTES = 1 << 20;
    private static final int DEFAULT_BUFFER_BYTES = 32 << 20;
    private static final int LONG_LINGER_MS = 20;
    private static final int MAX_TRANSACTION_MS = 10_000;

    /** Batches that took longer than this to fill more likely came from bursts than from a linger. */
    private static final int MAX_LINGER_MS = 500;

    /** This covers a batch's header, a record's framing and a tracking ID. */
    private static final int BATCH_OVERHEAD_BYTES = 256;

    private ProducerFields() {}

    static void fill(WorkloadDraft draft, int maxClients) {
        long ids = draft.sample.producerIds();
        int count = (int) Math.max(1, Math.min(maxClients, ids));
        draft.set("producers.count", count);
        draft.set("producers.rate", Words.rate(draft.family.rate()));
        draft.measured.add(0, Decimals.brief(draft.family.rate()) + " records/s");
        if (ids == 0) {
            draft.guessed.add("one producer");
        } else {
            draft.measured.add(Words.count(ids, "producer") + " in the sample");
        }
        if (ids > count) {
            draft.notes.add("Only " + Words.count(count, "producer") + " fit the benchmark");
        }
        draft.guessed.add("acks=all");
        if (!draft.sample.isEmpty()) {
            if (ids == 0) {
                draft.set("producers.config.enable.idempotence", false);
            }
            double batchBytes = batches(draft, count, transactions(draft, count));
            CompressionFields.fill(draft, batchBytes);
        }
        allowLargestRecord(draft);
    }

    /** Returns the longest that a batch can stay open, in milliseconds. */
    private static long transactions(WorkloadDraft draft, int producers) {
        double markers = draft.sample.shareOfOffsets(SliceSample::markers);
        double aborted = draft.sample.shareOfOffsets(SliceSample::aborted);
        if (markers + aborted > 0) {
            draft.notes.add("The rate leaves out transaction markers (" + Words.percent(markers)
                    + " of the offsets) and aborted records (" + Words.percent(aborted) + ")");
        }
        if (!draft.family.kind().transactional()) {
            return Long.MAX_VALUE;
        }
        OptionalLong gap = draft.sample.medianMarkerGapMs();
        // A transaction leaves one marker in each partition. With no marker in the sample, this is infinite.
        double fromShare = 1000.0
                * producers
                * draft.family.partitions()
                * (1 - markers - aborted)
                / (markers * draft.family.rate());
        long found = gap.orElse(Math.round(fromShare));
        long millis = Math.max(1, Math.min(MAX_TRANSACTION_MS, found));
        draft.set("producers.transaction.duration", millis + "ms");
        draft.guessed.add("the length of a transaction, "
                + (found > millis
                        ? "which is capped, so the benchmark may commit more often"
                        : gap.isPresent() ? "from the time between markers" : "from the share of markers"));
        return millis;
    }

    /** Returns the stored size that the benchmark's batches are expected to have. */
    private static double batches(WorkloadDraft draft, int producers, long maxOpenMs) {
        double records = draft.sample.perBatch(Batch::records);
        double bytes = draft.sample.perBatch(Batch::storedBytes);
        // A producer with keys fills a batch for every partition at once, and one without fills one after another.
        int filling = Math.min(
                draft.family.partitions(),
                draft.fields.at("/records/keys/count").asInt(1));
        double perMs = draft.family.rate() / producers / filling / 1000;
        // Records for a single open batch arrive evenly, so its linger must end between two of them.
        boolean even = filling == 1;
        double intervals = even && records >= 1.5 ? Math.rint(records) - 0.5 : records - 1;
        long lingerMs = Math.min(MAX_LINGER_MS, Math.round(intervals / perMs));
        int largest = draft.sample
                .batches()
                .filter(batch -> batch.records() > 1)
                .mapToInt(Batch::storedBytes)
                .max()
                .orElse(0);
        draft.set("producers.config.linger.ms", lingerMs);
        if (lingerMs > LONG_LINGER_MS) {
            draft.ownCaveats.add(Caveat.LongLinger);
        }
        if (largest > DEFAULT_BATCH_BYTES) {
            draft.set("producers.config.batch.size", largest);
        }
        draft.measured.add(
                "batches of " + ByteSizes.brief(bytes) + " with a mean record count of " + Decimals.brief(records));
        draft.guessed.add(
                lingerMs < MAX_LINGER_MS
                        ? "linger.ms and batch.size, to give such batches"
                        : "linger.ms, which is capped, so the benchmark's batches may be smaller");
        double joining = perMs * Math.min(lingerMs, maxOpenMs);
        return bytes / records * Math.min(Math.ceil(records), 1 + (even ? Math.floor(joining) : joining));
    }

    /** The producer checks a record's size before it is compressed, and the topic after. */
    private static void allowLargestRecord(WorkloadDraft draft) {
        long bytes = BATCH_OVERHEAD_BYTES
                + draft.fields.at("/records/keys/size").asLong()
                + draft.fields
                        .at("/records/headers")
                        .valueStream()
                        .mapToLong(header ->
                                header.toString().length() + header.path("size").asLong())
                        .sum()
                + draft.fields
                        .at("/records/sizes")
                        .valueStream()
                        .mapToLong(entry -> entry.path("size").asLong())
                        .max()
                        .orElse(draft.fields.at("/records/size").asLong());
        if (bytes > DEFAULT_REQUEST_BYTES) {
            draft.set("producers.config.max.request.size", bytes);
        }
        if (bytes > DEFAULT_BUFFER_BYTES / 2) {
            draft.set("producers.config.buffer.memory", 2 * bytes);
        }
        if (bytes > draft.fields.at("/topic/config/max.message.bytes").asLong(DEFAULT_REQUEST_BYTES)) {
            draft.set("topic.config.max.message.bytes", bytes);
            draft.guessed.add("max.message.bytes, to fit the largest record");
        }
    }
}
