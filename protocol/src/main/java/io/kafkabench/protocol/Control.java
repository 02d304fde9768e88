package io.kafkabench.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Phase;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that workers are told: the frozen plan, and the signals that move them through it together.
 *
 * @param revision rises with every change, so that a worker can tell a stale copy
 * @param spec the spec that the run started from, which later steps are planned from
 * @param finished the steps before this one
 * @param lastStep true if workers may exit after this step without being told
 * @param stop true once the run is over, however it ended
 */
@RecordBuilder
public record Control(
        int format,
        long revision,
        JsonNode spec,
        RunPlan run,
        List<FinishedStep> finished,
        StepPlan step,
        boolean lastStep,
        Signals signals,
        boolean stop) {

    /**
     * What the rest of the run needs to know of a step that is over, even if its full result could not be stored.
     *
     * @param achievedRate the rate that got through in a search's step
     * @param lostRecords true if Kafka lost more records than the thresholds allow
     * @param leftovers what the step could not delete
     */
    public record FinishedStep(
            int combination,
            @Nullable Double rate,
            @JsonProperty("carried") double achievedRate,
            Phase phase,
            Headline results,
            @Nullable Boolean lostRecords,
            @Nullable Leftovers leftovers) {}

    public int stepIndex() {
        return step.index();
    }

    public static Control first(JsonNode spec, RunPlan run, StepPlan step, boolean lastStep) {
        return new Control(Documents.FORMAT, 1, spec, run, List.of(), step, lastStep, Signals.NONE, false);
    }

    public Control next(List<FinishedStep> before, StepPlan nextStep, boolean last) {
        return new Control(format, revision + 1, spec, run, before, nextStep, last, Signals.NONE, false);
    }

    /** This same object if nothing changes. */
    public Control with(Signals next, boolean stopped) {
        return next.equals(signals) && stopped == stop
                ? this
                : ControlBuilder.builder(this)
                        .revision(revision + 1)
                        .signals(next)
                        .stop(stopped)
                        .build();
    }
}
