package io.kafkabench.worker.sampling;

import java.util.List;

/**
 * The shape of what a {@link LogSlice} held. It has lengths and hashes, and none of the records' contents.
 *
 * @param offsets how many offsets were read, including those of markers, aborted records and records that compaction
 *     has removed
 * @param batches the batches that were not aborted
 * @param records the records that were not aborted
 * @param markerGapsMs the times between two transaction markers of one producer
 */
public record SliceSample(
        LogSlice slice,
        long offsets,
        long markers,
        long aborted,
        List<Batch> batches,
        List<Shape> records,
        List<Long> markerGapsMs) {
    /** The codec that uncompressed batches are tried with. */
    public static final String TRIAL_CODEC = "zstd";

    /**
     * One stored batch.
     *
     * @param part the fraction of the batch that lies in the slice
     * @param trialBytes its size with {@link #TRIAL_CODEC}, or -1 if that was not tried
     * @param producerId -1 if the producer is not idempotent
     */
    public record Batch(
            double part,
            String codec,
            int records,
            int storedBytes,
            int plainBytes,
            int trialBytes,
            long producerId,
            boolean transactional) {}

    /** A length is -1 if the record has no key or no value. */
    public record Shape(int keyBytes, long keyHash, int valueBytes, List<HeaderShape> headers) {}

    public record HeaderShape(int nameBytes, int valueBytes, int valueHash) {}

    /** Returns how many of the topic's records each sampled one represents. */
    public double weight() {
        return slice.standsFor() / offsets;
    }
}
