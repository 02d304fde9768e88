package io.kafkabench.cli.observe;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.engine.batch.CompressionEstimate;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.sampling.SliceSample;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/** Fills in the codec, and the {@code randomPercent} with which the real generator's records compress as observed. */
final class CompressionFields {
    /** Larger batches compress no better, and take longer to try. */
    private static final int MAX_BATCH_BYTES = 64 << 10;

    /** More keys than this hardly repeat in a batch either, and take longer to generate. */
    private static final int MAX_KEYS = 10_000;

    private CompressionFields() {}

    static void fill(WorkloadDraft draft, double batchBytes) {
        RecordSample sample = draft.sample;
        String codec = sample.codec();
        if (codec.equals(RecordSample.NO_CODEC)) {
            draft.measured.add("no compression");
            sample.trialRatio().ifPresent(ratio -> {
                draft.measured.add(
                        "a ratio of " + Decimals.brief(ratio) + " if " + SliceSample.TRIAL_CODEC + " were used");
                calibrate(draft, SliceSample.TRIAL_CODEC, ratio, batchBytes / ratio);
            });
        } else {
            draft.set("producers.config.compression.type", codec);
            draft.measured.add(codec + " with a ratio of " + Decimals.brief(sample.compressionRatio()));
            double reached = calibrate(draft, codec, sample.compressionRatio(), batchBytes);
            if (Math.abs(reached / sample.compressionRatio() - 1) > 0.1) {
                draft.ownCaveats.add(Caveat.CompressionDiffers);
                draft.notes.add(
                        "The nearest compression ratio that generated records reach is " + Decimals.brief(reached));
            }
        }
        if (!draft.family
                .kind()
                .settings()
                .getOrDefault("compression.type", "producer")
                .equals("producer")) {
            draft.guessed.add("that the producers use the codec that the topic sets");
        }
        if (sample.batches().map(SliceSample.Batch::codec).distinct().count() > 1) {
            draft.notes.add("The producers use several codecs, and the benchmark uses one");
        }
    }

    /** Returns the ratio that the chosen percentage gives. */
    private static double calibrate(WorkloadDraft draft, String codec, double wanted, double batchBytes) {
        // The estimate takes only the records that fit, so half a record more makes it round to the nearest number.
        double room = batchBytes + draft.family.valueBytes() / wanted / 2;
        Map<Integer, Double> tried = new HashMap<>();
        IntToDoubleFunction ofMeanSize = percent -> tried.computeIfAbsent(
                percent,
                unused -> new CompressionEstimate(
                                plan(draft, percent), (int) Math.min(MAX_BATCH_BYTES, room), new Mounts(Path.of("")))
                        .ratio(codec));
        // The estimate's few batches would not hold a mix of sizes in its true proportions, so it gets the mean size.
        List<SizeMix.Entry> mix = SizeMix.of(draft.sample.valueSizes());
        IntToDoubleFunction ratio = percent -> {
            double same = mix.size() == 1 ? percent : percentOfMean(mix, percent);
            double above = same - Math.floor(same);
            return (1 - above) * ofMeanSize.applyAsDouble((int) Math.floor(same))
                    + above * ofMeanSize.applyAsDouble((int) Math.ceil(same));
        };
        int percent = nearest(ratio, wanted);
        draft.set("records.randomPercent", percent);
        return ratio.applyAsDouble(percent);
    }

    /** Returns the percentage of a mix's bytes that are random, given that even the smallest value has a tracking ID. */
    private static double percentOfMean(List<SizeMix.Entry> mix, int percent) {
        double random = 0;
        double all = 0;
        for (SizeMix.Entry each : mix) {
            random += each.weight() * Math.max(TrackingId.BYTES, each.size() * percent / 100.0);
            all += (double) each.weight() * each.size();
        }
        return Math.min(100, 100 * random / all);
    }

    /** Bisects, because the ratio falls as the percentage rises. */
    private static int nearest(IntToDoubleFunction ratio, double wanted) {
        int low = 0;
        int high = 100;
        while (high - low > 1) {
            int middle = (low + high) / 2;
            if (ratio.applyAsDouble(middle) > wanted) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return ratio.applyAsDouble(low) - wanted < wanted - ratio.applyAsDouble(high) ? low : high;
    }

    private static RecordPlan plan(WorkloadDraft draft, int randomPercent) {
        ObjectNode spec = JsonNodeFactory.instance.objectNode();
        spec.putObject("kafka").put("bootstrapServers", "localhost:9092");
        ObjectNode records =
                draft.fields.withObjectProperty("records").deepCopy().put("randomPercent", randomPercent);
        if (records.path("keys") instanceof ObjectNode keys
                && keys.path("count").asInt() > MAX_KEYS) {
            keys.put("count", MAX_KEYS);
        }
        if (records.has("sizes")) {
            records.put("size", Math.max(1, Math.round(draft.family.valueBytes())))
                    .remove("sizes");
        }
        spec.set("records", records);
        return RunPlanner.preview(spec)
                .previews()
                .get(0)
                .plan()
                .workloads()
                .get(0)
                .records();
    }
}
