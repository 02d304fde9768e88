package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.merge.Pool;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.search.CapacitySearch;
import io.kafkabench.core.verdict.Caveats;
import io.kafkabench.core.verdict.Judge;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sums up each combination from its steps, reading their results one at a time. */
final class Conclusions {
    private static final List<Phase> WORST_FIRST =
            List.of(Phase.Failed, Phase.Error, Phase.Cancelled, Phase.Inconclusive, Phase.Passed);
    private static final int MAX_STEP_MESSAGE = 200;
    private static final int MAX_CAVEATS = 2;

    final List<RunResult.Combination> combinations = new ArrayList<>();
    final List<StepStatus> stepStatuses = new ArrayList<>();
    final Map<String, Notice> warnings = new LinkedHashMap<>();

    private final Steps steps;
    private final Campaign campaign;
    private final List<String> caveats = new ArrayList<>();

    /** What is kept of a step once its full result has been let go. */
    private record Brief(
            int index,
            String name,
            @Nullable Double rate,
            boolean lostRecords,
            Ending verdict,
            @Nullable Results results,
            List<ThresholdResult> thresholds,
            List<Notice> warnings) {}

    Conclusions(Steps steps) {
        this.steps = steps;
        this.campaign = steps.campaign;
        List<Control.FinishedStep> finished = steps.finished();
        for (int index = 0; index < finished.size(); ) {
            int combination = finished.get(index).combination();
            Pool pool = new Pool();
            List<Brief> briefs = new ArrayList<>();
            for (; index < finished.size() && finished.get(index).combination() == combination; index++) {
                briefs.add(read(index, finished.get(index), pool));
            }
            combinations.add(campaign.isSearch() ? searched(combination, briefs) : pooled(combination, briefs, pool));
        }
    }

    private Brief read(int index, Control.FinishedStep step, Pool pool) {
        Optional<StepResult> result = steps.result(index);
        result.ifPresent(pool::add);
        Ending verdict = result.map(StepResult::verdict)
                .orElse(Ending.of(step.phase(), Reason.ResultNotStored, "Its full result is missing"));
        String message = verdict.message();
        stepStatuses.add(steps.headline(
                index,
                step.phase() == Phase.Passed && Caveats.in(verdict).isEmpty()
                        ? null
                        : message.length() > MAX_STEP_MESSAGE
                                ? message.substring(0, MAX_STEP_MESSAGE) + "..."
                                : message));
        return new Brief(
                index,
                stepStatuses.get(index).name(),
                step.rate(),
                Boolean.TRUE.equals(step.lostRecords()),
                verdict,
                result.map(StepResult::results).orElse(null),
                result.map(StepResult::thresholds).orElse(List.of()),
                result.map(StepResult::warnings).orElse(List.of()));
    }

    private RunResult.Combination pooled(int combination, List<Brief> briefs, Pool pool) {
        briefs.forEach(brief -> adoptWarnings(brief, campaign.hasSteps()));
        briefs.forEach(brief ->
                Caveats.in(brief.verdict()).ifPresent(caveat -> caveats.add("at " + brief.name() + ", " + caveat)));
        Brief worst = briefs.stream()
                .min(Comparator.comparingInt(
                        brief -> WORST_FIRST.indexOf(brief.verdict().phase())))
                .orElseThrow();
        Results results = pool.results(steps.current().price());
        List<ThresholdResult> thresholds =
                briefs.size() == 1 || results == null || worst.verdict().phase() != Phase.Passed
                        ? worst.thresholds()
                        : List.copyOf(Judge.apply(
                                        steps.current().thresholds(),
                                        Pool.perRepeat(results, briefs.size()),
                                        steps.baseline.results(combination))
                                .values());
        Map<String, String> parameters = campaign.parameters(combination);
        return new RunResult.Combination(
                Step.name(parameters),
                parameters,
                worst.verdict(),
                results,
                thresholds,
                null,
                pool.spread(),
                briefs.stream().map(Brief::index).toList());
    }

    private RunResult.Combination searched(int combination, List<Brief> briefs) {
        CapacitySearch.Bracket bracket =
                campaign.search(combination).bracket(Campaign.trials(steps.finished(), combination));
        Optional<Brief> winner = last(briefs, bracket.passing(), true);
        Optional<Brief> limit = last(briefs, bracket.failing(), false);
        Results results = winner.map(Brief::results).orElse(null);
        Capacity capacity = new Capacity(
                bracket.passing(),
                results == null || results.produce() == null
                        ? null
                        : results.produce().bytesPerSecond(),
                bracket.failing(),
                limit.map(brief -> brief.verdict().message())
                        .orElse("search.maxRate passed, so raise it to find the limit"),
                winner.isPresent()
                        && limit.map(brief -> brief.verdict().phase() != Phase.Failed)
                                .orElse(true));
        Brief shown = winner.or(() -> limit).orElseThrow();
        Optional<Brief> lossy = briefs.stream().filter(Brief::lostRecords).findFirst();
        // The search outvotes a step that disagrees with two others, but what happened in it is still news.
        List<Brief> outvoted = briefs.stream()
                .filter(brief -> winner.isPresent()
                        && requireNonNull(brief.rate()) <= requireNonNull(bracket.passing())
                        && brief.verdict().phase() != Phase.Passed)
                .toList();
        adoptWarnings(shown, campaign.isSweep());
        Stream.concat(lossy.stream(), outvoted.stream()).forEach(brief -> adoptWarnings(brief, true));
        List<String> doubts = Stream.concat(
                        outvoted.stream()
                                .map(brief -> "a step at " + Decimals.exact(requireNonNull(brief.rate()))
                                        + " records/s " + failedSends(brief) + "did not pass: "
                                        + brief.verdict().message()),
                        briefs.stream()
                                .flatMap(brief -> Caveats.in(brief.verdict())
                                        .map(caveat -> "at " + Decimals.exact(requireNonNull(brief.rate()))
                                                + " records/s, " + caveat)
                                        .stream()))
                .distinct()
                .toList();
        doubts.forEach(doubt -> caveats.add("with " + Step.name(campaign.parameters(combination)) + ", " + doubt));
        List<ThresholdResult> onCapacity = campaign.thresholds().stream()
                .filter(rule -> rule.metric().isCapacity())
                .map(rule -> rule.judge(
                        rule.metric().in(null, capacity), rule.metric().in(null, steps.baseline.capacity(combination))))
                .toList();
        Map<String, String> parameters = campaign.parameters(combination);
        return new RunResult.Combination(
                Step.name(parameters),
                parameters,
                lossy.map(brief -> SearchVerdict.ofLoss(requireNonNull(brief.rate()), brief.verdict()))
                        .orElseGet(() -> SearchVerdict.of(
                                capacity, bracket.settled(), shown.verdict(), onCapacity, summarize(doubts))),
                shown.results(),
                Stream.concat(onCapacity.stream(), lossy.orElse(shown).thresholds().stream())
                        .toList(),
                capacity,
                List.of(),
                List.of(shown.index()));
    }

    private static String failedSends(Brief step) {
        long failed = step.results() == null || step.results().produce() == null
                ? 0
                : step.results().produce().failed();
        return failed == 0 ? "" : "had " + Decimals.exact((double) failed) + " failed sends and ";
    }

    private static Optional<Brief> last(List<Brief> briefs, @Nullable Double rate, boolean passed) {
        return briefs.stream()
                .filter(brief ->
                        Objects.equals(brief.rate(), rate) && (brief.verdict().phase() == Phase.Passed) == passed)
                .reduce((earlier, later) -> later);
    }

    private void adoptWarnings(Brief step, boolean named) {
        String prefix = named ? "At " + step.name() + ": " : "";
        step.warnings()
                .forEach(warning -> warnings.putIfAbsent(
                        warning.reason(), new Notice(warning.reason(), prefix + warning.message())));
    }

    /** The end of a message: the first caveats, and how many more there are. */
    private static String summarize(List<String> all) {
        int more = all.size() - MAX_CAVEATS;
        return all.isEmpty()
                ? ""
                : ", but " + all.stream().limit(MAX_CAVEATS).collect(joining("; "))
                        + (more > 0 ? " (and " + more + " more; see the steps)" : "");
    }

    /** The run fails if any part did. */
    Ending verdict() {
        if (!campaign.isSweep() && campaign.repeats() == 1) {
            return combinations.get(0).verdict();
        }
        RunResult.Combination worst = combinations.stream()
                .min(Comparator.comparingInt(
                        each -> WORST_FIRST.indexOf(each.verdict().phase())))
                .orElseThrow();
        Phase phase = worst.verdict().phase();
        List<Phase> parts = campaign.isSearch()
                ? combinations.stream().map(each -> each.verdict().phase()).toList()
                : stepStatuses.stream().map(StepStatus::phase).toList();
        String noun = campaign.isSearch() ? " searches" : " steps";
        if (phase == Phase.Passed) {
            List<ThresholdResult> rules = combinations.stream()
                    .flatMap(each -> each.thresholds().stream())
                    .toList();
            return Ending.of(
                    phase,
                    campaign.isSearch() ? Reason.CapacityFound : Reason.ThresholdsMet,
                    "All " + parts.size() + noun + " passed" + Judge.skipped(rules) + summarize(caveats));
        }
        return Ending.of(
                phase,
                Reason.StepsFailed,
                parts.stream().filter(part -> part != Phase.Passed).count() + " of " + parts.size() + noun
                        + " did not pass. " + (worst.name().isEmpty() ? "" : "At " + worst.name() + ": ")
                        + worst.verdict().message());
    }
}
