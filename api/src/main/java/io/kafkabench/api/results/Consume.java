package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;

/** What the consumers read. */
public record Consume(
        @JsonPropertyDescription("Records due in the window that were received, each counted once a group.")
        long records,

        @JsonPropertyDescription("Their value bytes.") long bytes,

        @JsonPropertyDescription("Records processed inside the window, a second.")
        double recordsPerSecond,

        @JsonPropertyDescription("Value bytes processed inside the window, a second.")
        double bytesPerSecond,

        @JsonPropertyDescription("The time that the slowest consumer took to join its group, before the window.")
        double joinSeconds) {}
