package io.kafkabench.api.results;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Holds, for each metric, the worst disruption's value. A value is absent unless it is known for every disruption. */
@RecordBuilder
public record Disruption(
        @Nullable Double unavailableSeconds,
        @Nullable Double recoverySeconds,
        @Nullable Double inSyncSeconds,
        @Nullable Double pausedSeconds) {}
