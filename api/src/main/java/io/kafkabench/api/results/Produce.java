package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** What the producers wrote. */
public record Produce(
        @JsonPropertyDescription("Records due in the window that were acknowledged.")
        long records,

        @JsonPropertyDescription("Their value bytes.") long bytes,

        @JsonPropertyDescription("Records that were refused, timed out, or still unanswered when the drain ended.")
        long failed,

        @JsonPropertyDescription("Records that fell due and were never sent.")
        long unsent,

        @JsonPropertyDescription("Acknowledgements inside the window, a second.")
        double recordsPerSecond,

        @JsonPropertyDescription("The mean rate that was asked for. Absent with Unlimited.") @Nullable
        Double targetRecordsPerSecond,

        @JsonPropertyDescription("Value bytes acknowledged inside the window, a second.")
        double bytesPerSecond,

        @JsonPropertyDescription(
                "Bytes that the producers sent, a second: compressed, with Kafka's framing and retries.")
        @Nullable
        Double wireBytesPerSecond,

        @JsonPropertyDescription("Batch size before compression over its size after.") @Nullable
        Double compressionRatio,

        @JsonPropertyDescription("The longest time that a partition had records waiting and acknowledged none.")
        @Nullable
        Double longestStallMs) {}
