package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** What became of the acknowledged records. */
public record Delivery(
        @JsonPropertyDescription("The share that was received, from 0 to 1.") @Nullable
        Double ratio,

        @JsonPropertyDescription(
                "Acknowledged, and not found by a group that read past them. Absent with acks=0 and on "
                        + "compacted topics; with several topics, it covers those that are not compacted.")
        @Nullable
        Long lost,

        @JsonPropertyDescription("Receipts of a record that the group had already received.")
        long duplicated,

        @JsonPropertyDescription("Records that arrived after a later one from the same producer and partition.")
        long outOfOrder,

        @JsonPropertyDescription("Records that a group had not reached when the drain ended.")
        long unread) {}
