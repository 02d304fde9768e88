package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** How keys, and so partitions, are chosen. */
@RecordBuilder
public record KeysSpec(
        @JsonPropertyDescription(
                "None fills one partition's batch after another. RoundRobin takes the keys in turn, Uniform "
                        + "at random, and Zipf takes the nth key 1/n times as often as the first. Default None.")
        @Nullable
        KeyDistribution distribution,

        @JsonPropertyDescription("How many different keys. Default 10000.") @Min(1) @Max(1000000) @Nullable
        Integer count) {}
