package io.kafkabench.core.run;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Leftovers;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.search.Sustained;
import io.kafkabench.core.verdict.Judge;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run's steps so far: judges and saves the current one, and finds the next. */
final class Steps {
    final Campaign campaign;
    final Baseline baseline;

    private final Draft draft;
    private final List<Control.FinishedStep> finished;
    private final Step current;
    private @Nullable StepResult latest;

    Steps(Draft draft, Control control) {
        this.draft = draft;
        this.campaign = new Campaign(control.spec(), control.run().runId());
        this.baseline = Baseline.find(draft, campaign);
        this.finished = new ArrayList<>(control.finished());
        Step planned = campaign.next(finished).orElseThrow();
        // The frozen plan is what ran, even if the operator has since been upgraded to other defaults.
        this.current = new Step(
                control.step(),
                planned.combination(),
                planned.parameters(),
                planned.searchRate(),
                planned.thresholds(),
                planned.price(),
                planned.last());
    }

    Step current() {
        return current;
    }

    /** {@code interruption} is the verdict on a step that did not run to its end. */
    void record(Measurement measured, @Nullable Ending interruption, Leftovers leftovers) {
        Judge judge = new Judge(current, measured, baseline.results(current.combination()));
        Ending verdict = interruption != null ? interruption : judge.verdict();
        latest = new StepResult(
                Documents.FORMAT,
                draft.run().id,
                current.name(),
                current.parameters(),
                current.combination(),
                current.plan().engine(),
                current.plan(),
                verdict,
                measured.results(),
                interruption != null ? List.of() : judge.thresholds(),
                judge.warnings(),
                measured.histograms(),
                measured.failures(),
                measured.phases(),
                measured.groups(),
                measured.partitions(),
                measured.workers(),
                measured.series(),
                measured.environment());
        finished.add(new Control.FinishedStep(
                current.combination(),
                current.searchRate(),
                Sustained.carriedToTheEnd(measured.results(), measured.series(), current.plan()),
                verdict.phase(),
                Headline.of(measured.results()),
                judge.lostRecords() ? true : null,
                leftovers.objects().hasNone() ? null : leftovers));
        if (!draft.benchmark.deleting()) {
            draft.platform.save(latest).ifPresent(why -> Outcome.notStored(draft, why));
        }
    }

    /** The latest step's verdict, if it could not be carried out. A search would take that for a rate that is too high. */
    Optional<Ending> error() {
        return Optional.ofNullable(latest).map(StepResult::verdict).filter(verdict -> verdict.phase() == Phase.Error);
    }

    Optional<Step> next() {
        return campaign.next(finished);
    }

    List<Control.FinishedStep> finished() {
        return List.copyOf(finished);
    }

    /** Empty if the result could not be stored, or has been deleted. */
    Optional<StepResult> result(int index) {
        return latest != null && latest.plan().index() == index
                ? Optional.of(latest)
                : draft.platform.stepResult(draft.run().id, index);
    }

    List<StepStatus> headlines() {
        return IntStream.range(0, finished.size())
                .mapToObj(index -> headline(index, null))
                .toList();
    }

    StepStatus headline(int index, @Nullable String message) {
        Control.FinishedStep step = finished.get(index);
        Map<String, String> parameters = campaign.stepParameters(index, step.combination(), step.rate());
        return new StepStatus(Step.name(parameters), parameters, step.phase(), message, step.results());
    }
}
