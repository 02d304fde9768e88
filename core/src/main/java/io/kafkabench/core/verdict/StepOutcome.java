package io.kafkabench.core.verdict;

import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.protocol.report.Sample;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds all that is concluded from one step.
 *
 * @param bottleneck absent if the step did not run to its end
 * @param caveats what a step that passed did not reach or check
 * @param lostRecords true if Kafka lost more records than the thresholds allow
 * @param overloaded true if a load was not carried, or ran flat out
 * @param samples the values that may be compared with those of other steps
 */
public record StepOutcome(
        Ending verdict,
        List<ThresholdResult> thresholds,
        @Nullable Bottleneck bottleneck,
        List<Notice> warnings,
        List<String> caveats,
        boolean lostRecords,
        boolean overloaded,
        Map<Measure, Sample> samples) {}
