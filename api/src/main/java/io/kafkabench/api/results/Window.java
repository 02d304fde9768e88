package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.time.Instant;

/** Holds when the measurement window opened and closed. */
public record Window(
        @JsonPropertyDescription("When the window opened, by worker 0's clock.")
        Instant startTime,

        @JsonPropertyDescription("When the window closed.") Instant endTime,
        double seconds) {}
