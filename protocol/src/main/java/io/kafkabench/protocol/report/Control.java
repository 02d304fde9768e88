package io.kafkabench.protocol.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Target;
import io.kafkabench.protocol.plan.Trial;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Optional;

/**
 * Holds everything that the driver tells the workers: the plan, and the signals that keep them in step.
 *
 * @param revision increases with every change, so that a worker can recognize a stale copy
 * @param spec the spec that the run started with, from which later steps are planned
 * @param finished the steps before this one
 * @param lastStep true if the workers may exit after this step without being told to
 * @param stop true once the run is over, however it ended
 * @param zones each worker's zone, or an empty text where it is unknown. The list is empty until every worker has started
 * @param afterChange true if a broker had only just started when the run did, so that the load must wait for it to catch up
 */
@RecordBuilder
public record Control(
        int protocol,
        long revision,
        JsonNode spec,
        RunPlan run,
        List<FinishedStep> finished,
        Trial trial,
        StepPlan step,
        boolean lastStep,
        Signals signals,
        boolean stop,
        List<String> zones,
        boolean afterChange) {

    public int stepIndex() {
        return step.index();
    }

    /** Returns the cluster of the current step. */
    public Target target() {
        return run.targets().get(step.target());
    }

    public static Control first(JsonNode spec, RunPlan run, Trial trial, StepPlan step, boolean lastStep) {
        return new Control(
                Protocol.VERSION,
                1,
                spec,
                run,
                List.of(),
                trial,
                step,
                lastStep,
                Signals.NONE,
                false,
                List.of(),
                false);
    }

    /** Every worker has reported by now, so the step's topics may be created at once. Store their names in the status first. */
    public Control next(
            List<FinishedStep> before, Trial nextTrial, StepPlan nextStep, boolean last, boolean workerStarts) {
        Signals opening = SignalsBuilder.builder(Signals.NONE)
                .mayCreateTopics(true)
                .workerStarts(workerStarts)
                .build();
        return new Control(
                protocol,
                revision + 1,
                spec,
                run,
                before,
                nextTrial,
                nextStep,
                last,
                opening,
                false,
                zones,
                afterChange);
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

    /** Returns true once the run is over and its result is stored, so that the workers' final reports are no longer needed. */
    public boolean finalReportsRead() {
        return stop && signals.slowestStage().reached(WorkerStage.Finished);
    }

    public Optional<String> zone(int worker) {
        return zones.stream().skip(worker).findFirst().filter(zone -> !zone.isEmpty());
    }
}
