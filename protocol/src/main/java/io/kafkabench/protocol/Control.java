package io.kafkabench.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Phase;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds everything that the driver tells the workers: the plan, and the signals that keep them in step.
 *
 * @param revision increases with every change, so that a worker can recognize a stale copy
 * @param spec the spec that the run started with, from which later steps are planned
 * @param finished the steps before this one
 * @param lastStep true if the workers may exit after this step without being told to
 * @param zones each worker's zone, or an empty text where it is unknown; absent until every worker has started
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
        boolean stop,
        @Nullable List<String> zones) {

    /**
     * Holds what the rest of the run needs to know about a finished step, even if its full result was not stored.
     *
     * @param achievedRate the rate that the step achieved, which a capacity search uses
     * @param lostRecords true if Kafka lost more records than the thresholds allow
     * @param leftovers the topics and groups that the step could not delete
     * @param throttled true if a broker quota delayed the clients whose rate is searched
     */
    public record FinishedStep(
            int combination,
            @Nullable Double rate,
            @JsonProperty("carried") double achievedRate,
            Phase phase,
            Headline results,
            @Nullable Boolean lostRecords,
            @Nullable Leftovers leftovers,
            @Nullable Boolean throttled) {

        /** Describes a step that no quota throttled. */
        public FinishedStep(
                int combination,
                @Nullable Double rate,
                double achievedRate,
                Phase phase,
                Headline results,
                @Nullable Boolean lostRecords,
                @Nullable Leftovers leftovers) {
            this(combination, rate, achievedRate, phase, results, lostRecords, leftovers, null);
        }
    }

    public int stepIndex() {
        return step.index();
    }

    public static Control first(JsonNode spec, RunPlan run, StepPlan step, boolean lastStep) {
        return new Control(Documents.FORMAT, 1, spec, run, List.of(), step, lastStep, Signals.NONE, false, null);
    }

    public Control next(List<FinishedStep> before, StepPlan nextStep, boolean last) {
        return new Control(format, revision + 1, spec, run, before, nextStep, last, Signals.NONE, false, zones);
    }

    /** Returns the next revision with these signals, or this same object if nothing changes. */
    public Control with(Signals next, boolean stopped) {
        return next.equals(signals) && stopped == stop
                ? this
                : ControlBuilder.builder(this)
                        .revision(revision + 1)
                        .signals(next)
                        .stop(stopped)
                        .build();
    }

    public Optional<String> zone(int worker) {
        return Optional.ofNullable(zones).map(all -> all.get(worker)).filter(zone -> !zone.isEmpty());
    }
}
