package io.kafkabench.cli.observe;

import io.kafkabench.worker.sampling.SliceSample;
import io.kafkabench.worker.sampling.SliceSample.Batch;
import io.kafkabench.worker.sampling.SliceSample.Shape;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Statistics of the slices that were read from some topics. Each slice counts for as much as it represents. */
record RecordSample(List<SliceSample> slices) {
    static final String NO_CODEC = "none";

    boolean isEmpty() {
        return slices.stream().allMatch(slice -> slice.records().isEmpty());
    }

    Stream<Shape> records() {
        return slices.stream().flatMap(slice -> slice.records().stream());
    }

    Stream<Batch> batches() {
        return slices.stream().flatMap(slice -> slice.batches().stream());
    }

    /** Returns the fraction of the offsets that a count of each slice makes up. */
    double shareOfOffsets(ToDoubleFunction<SliceSample> count) {
        return slices.isEmpty() ? 0 : total(count) / total(SliceSample::offsets);
    }

    long offsets() {
        return slices.stream().mapToLong(SliceSample::offsets).sum();
    }

    /** Returns the bytes on disk for each committed record. */
    double storedBytes() {
        return overBatches(Batch::storedBytes) / overBatches(Batch::records);
    }

    double perRecord(ToDoubleFunction<Shape> value) {
        return total(slice -> slice.records().stream().mapToDouble(value).sum())
                / total(slice -> slice.records().size());
    }

    double shareOfRecords(Predicate<Shape> test) {
        return perRecord(record -> test.test(record) ? 1 : 0);
    }

    double perBatch(ToDoubleFunction<Batch> value) {
        return overBatches(value) / overBatches(batch -> 1);
    }

    /** Maps each value size to the number of records that it represents. */
    Map<Integer, Double> valueSizes() {
        Map<Integer, Double> sizes = new TreeMap<>();
        slices.forEach(slice -> slice.records()
                .forEach(record -> sizes.merge(Math.max(0, record.valueBytes()), slice.weight(), Double::sum)));
        return sizes;
    }

    /** Returns the codec of most of the bytes. Where producers differ, any that saves a tenth of them beats none. */
    String codec() {
        Map<String, Double> bytes = new TreeMap<>();
        slices.forEach(slice -> slice.batches()
                .forEach(batch ->
                        bytes.merge(batch.codec(), slice.weight() * batch.part() * batch.plainBytes(), Double::sum)));
        if (bytes.size() > 1 && compressionRatio() > 1.1) {
            bytes.remove(NO_CODEC);
        }
        return bytes.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(NO_CODEC);
    }

    double compressionRatio() {
        return overBatches(Batch::plainBytes) / overBatches(Batch::storedBytes);
    }

    /** Returns the ratio that uncompressed batches would have with {@link SliceSample#TRIAL_CODEC}. */
    OptionalDouble trialRatio() {
        double packed = overBatches(batch -> Math.max(0, batch.trialBytes()));
        return packed == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(overBatches(batch -> batch.trialBytes() < 0 ? 0 : batch.plainBytes()) / packed);
    }

    boolean isKeyed() {
        return shareOfRecords(record -> record.keyBytes() >= 0) >= 0.5;
    }

    boolean isTransactional() {
        return overBatches(batch -> batch.transactional() ? batch.records() : 0) >= overBatches(Batch::records) / 2;
    }

    long producerIds() {
        return batches()
                .mapToLong(Batch::producerId)
                .filter(id -> id >= 0)
                .distinct()
                .count();
    }

    OptionalLong medianMarkerGapMs() {
        long[] gaps = slices.stream()
                .flatMap(slice -> slice.markerGapsMs().stream())
                .mapToLong(gap -> gap)
                .sorted()
                .toArray();
        return gaps.length == 0 ? OptionalLong.empty() : OptionalLong.of(gaps[gaps.length / 2]);
    }

    private double overBatches(ToDoubleFunction<Batch> value) {
        return total(slice -> slice.batches().stream()
                .mapToDouble(batch -> batch.part() * value.applyAsDouble(batch))
                .sum());
    }

    private double total(ToDoubleFunction<SliceSample> value) {
        return slices.stream()
                .mapToDouble(slice -> slice.weight() * value.applyAsDouble(slice))
                .sum();
    }
}
