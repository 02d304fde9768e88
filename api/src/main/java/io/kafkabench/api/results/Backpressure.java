package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;

/** How much the producers were held back. */
public record Backpressure(
        @JsonPropertyDescription("How often lag reached maxLag in the window.")
        long pauses,

        @JsonPropertyDescription("The time spent paused.") double pausedSeconds) {}
