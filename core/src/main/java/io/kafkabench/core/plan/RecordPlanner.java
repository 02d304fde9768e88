package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.AvroSpec;
import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.api.spec.HeaderSpec;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.KeysSpec;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.api.spec.RecordsSpec;
import io.kafkabench.api.spec.SampleSpec;
import io.kafkabench.api.spec.WeightedSize;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.check.ConnectionRules;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.TrackingHeader;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks {@code records}, and fills in its defaults. */
final class RecordPlanner {
    private static final long MAX_RECORD_BYTES = 64 * ByteSizes.MIB;
    private static final long MAX_MIX_BYTES = 256 * ByteSizes.MIB;
    private static final long MAX_KEY_TABLE_BYTES = 256 * ByteSizes.MIB;
    private static final int DEFAULT_SIZE = 1024;
    private static final int MIN_JSON_BYTES = 2;

    private final RecordsSpec records;
    private final FieldParser fields;

    RecordPlanner(@Nullable RecordsSpec records, FieldParser fields) {
        this.records = Sections.orEmpty(records, RecordsSpec.class);
        this.fields = fields;
    }

    RecordPlan plan() {
        checkSource();
        PayloadKind payload = requireNonNullElse(records.payload(), PayloadKind.Random);
        List<RecordPlan.Size> mix = records.sizes() == null ? null : mix(records.sizes(), payload);
        KeysSpec keys = keys();
        return new RecordPlan(
                mix == null
                        ? size("records.size", records.size(), payload)
                        : (int) Math.round(RecordPlan.Size.mean(mix)),
                payload,
                requireNonNullElse(records.randomPercent(), 100),
                records.file(),
                requireNonNullElse(keys.distribution(), KeyDistribution.None),
                keyCount(keys),
                requireNonNullElse(records.seed(), 0L),
                mix,
                records.headers() == null ? null : headers(records.headers()),
                keys.size(),
                records.avro() == null ? null : avro(records.avro()),
                records.sample() == null ? null : sample(records.sample()));
    }

    /** The values come from a sample, a file or a schema, or else are generated. */
    private void checkSource() {
        if (records.sample() != null) {
            String why = "cannot go with records.sample, whose records are sent unchanged";
            forbidGenerated(why);
            fields.forbid("records.file", records.file(), why);
            fields.forbid("records.avro", records.avro(), why);
            fields.forbid("records.keys", records.keys(), why);
            fields.forbid("records.headers", records.headers(), why);
            fields.forbid("records.seed", records.seed(), why);
        } else if (records.file() != null) {
            String why = "cannot go with records.file, whose records are sent unchanged";
            forbidGenerated(why);
            fields.forbid("records.avro", records.avro(), why);
            FileSpec file = records.file();
            if (file.configMap() == null || file.key() == null || file.path() != null) {
                fields.refuse(
                        "records.file",
                        null,
                        "needs configMap and key; path works only with `kafkabench run`, and without those two");
            }
        } else if (records.avro() != null) {
            forbidGenerated("cannot go with records.avro, whose schema decides the values");
        } else {
            if (records.payload() != null && records.payload() != PayloadKind.Random) {
                fields.forbid("records.randomPercent", records.randomPercent(), "is only for payload Random");
            }
            if (records.sizes() != null) {
                fields.forbid("records.size", records.size(), "cannot go with records.sizes. Add it to that list");
            }
        }
    }

    private void forbidGenerated(String why) {
        fields.forbid("records.size", records.size(), why);
        fields.forbid("records.sizes", records.sizes(), why);
        fields.forbid("records.payload", records.payload(), why);
        fields.forbid("records.randomPercent", records.randomPercent(), why);
    }

    private int size(String field, @Nullable String text, PayloadKind payload) {
        int size = (int) fields.bytes(field, text, DEFAULT_SIZE, MAX_RECORD_BYTES);
        if (payload == PayloadKind.Json && size < MIN_JSON_BYTES) {
            fields.refuse(field, size, "must be at least " + MIN_JSON_BYTES + " for a JSON object");
        }
        return size;
    }

    private List<RecordPlan.Size> mix(List<WeightedSize> sizes, PayloadKind payload) {
        List<RecordPlan.Size> mix = IntStream.range(0, sizes.size())
                .mapToObj(i -> new RecordPlan.Size(
                        size("records.sizes[" + i + "].size", sizes.get(i).size(), payload),
                        requireNonNullElse(sizes.get(i).weight(), 1)))
                .toList();
        if (mix.stream().mapToLong(RecordPlan.Size::bytes).sum() > MAX_MIX_BYTES) {
            fields.refuse(
                    "records.sizes",
                    null,
                    "must add up to at most " + ByteSizes.brief((double) MAX_MIX_BYTES) + "; use fewer large sizes");
        }
        return mix;
    }

    private KeysSpec keys() {
        KeysSpec keys = Sections.orEmpty(records.keys(), KeysSpec.class);
        String why = "needs a distribution: RoundRobin, Uniform or Zipf";
        if (keys.distribution() == null) {
            fields.forbid("records.keys.count", keys.count(), why);
        }
        Integer size = keys.size();
        int count = keyCount(keys);
        if (keys.distribution() == null || keys.distribution() == KeyDistribution.None) {
            fields.forbid("records.keys.size", size, why);
        } else if (size != null && Math.pow(10, size) < count) {
            fields.refuse(
                    "records.keys.size",
                    size,
                    "has too few digits for " + Decimals.exact(count)
                            + " different keys. Raise it, or lower records.keys.count");
        } else if (size != null && (long) size * count > MAX_KEY_TABLE_BYTES) {
            fields.refuse(
                    "records.keys.size",
                    size,
                    "times records.keys.count must be at most " + ByteSizes.brief((double) MAX_KEY_TABLE_BYTES)
                            + ", since each worker holds all the keys");
        }
        return keys;
    }

    private static int keyCount(KeysSpec keys) {
        return requireNonNullElse(keys.count(), 10_000);
    }

    private List<HeaderSpec> headers(List<HeaderSpec> headers) {
        for (int i = 0; i < headers.size(); i++) {
            HeaderSpec header = headers.get(i);
            String field = "records.headers[" + i + "]";
            if ((header.value() == null) == (header.size() == null)) {
                fields.refuse(field, null, "needs value or size, and not both");
            } else if (header.name().equals(TrackingHeader.NAME)) {
                fields.refuse(
                        field + ".name", header.name(), "is the header that holds the tracking ID. Use another name");
            }
        }
        return headers;
    }

    private RecordPlan.Avro avro(AvroSpec avro) {
        if (Stream.of(avro.schema(), avro.configMap(), avro.subject())
                                .filter(Objects::nonNull)
                                .count()
                        != 1
                || (avro.configMap() == null) != (avro.key() == null)
                || avro.path() != null) {
            fields.refuse(
                    "records.avro",
                    null,
                    "needs exactly one of schema, configMap with key, and subject; path works only with `kafkabench run`, and in place of those");
        }
        return new RecordPlan.Avro(avro, requireNonNullElse(avro.maxDepth(), 3), List.of());
    }

    private RecordPlan.Sample sample(SampleSpec sample) {
        if (sample.kafka() != null) {
            ConnectionRules.checkSecondCluster(sample.kafka(), fields.under("records.sample"));
        }
        return new RecordPlan.Sample(
                sample.topic(),
                requireNonNullElse(sample.records(), 100_000),
                fields.bytes("records.sample.maxBytes", sample.maxBytes(), 64 * ByteSizes.MIB, 1024 * ByteSizes.MIB),
                sample.kafka());
    }
}
