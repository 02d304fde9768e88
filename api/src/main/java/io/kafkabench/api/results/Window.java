package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.time.Instant;

/** The measured span. */
public record Window(
        @JsonPropertyDescription("When the window opened, by worker 0's clock.")
        Instant startTime,

        @JsonPropertyDescription("When it closed.") Instant endTime,
        double seconds) {}
