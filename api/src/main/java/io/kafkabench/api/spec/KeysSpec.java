package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures the record keys, which decide the partitions. */
@RecordBuilder
public record KeysSpec(
        @JsonPropertyDescription(
                "None sends no keys, and fills a batch for one partition after another. RoundRobin uses the"
                        + " keys in turn, Uniform picks them at random, and Zipf picks the nth key 1/n times as often as"
                        + " the first. Default None.")
        @Nullable
        KeyDistribution distribution,

        @JsonPropertyDescription("The number of different keys. Default 10000.") @Min(1) @Max(1000000) @Nullable
        Integer count,

        @JsonPropertyDescription(
                "The length of each key in bytes, which then counts toward byte rates and limits. By default a key has 8 bytes, which do not count.")
        @Min(1)
        @Max(1024)
        @Nullable
        Integer size) {}
