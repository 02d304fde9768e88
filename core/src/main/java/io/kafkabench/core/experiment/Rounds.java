package io.kafkabench.core.experiment;

import io.kafkabench.api.status.Choice;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.Comparisons;
import io.kafkabench.core.plan.Goal;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.FinishedStep;
import io.kafkabench.protocol.report.Sample;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the candidates in rounds, and adds rounds while a comparison is undecided. */
record Rounds(RunPlanner planner, Baseline baseline) implements Experiment {
    @Override
    public Optional<Trial> next(List<FinishedStep> finished) {
        int round = finished.isEmpty()
                ? 0
                : finished.get(finished.size() - 1).trial().round();
        return next(round, finished).or(() -> next(round + 1, finished));
    }

    private Optional<Trial> next(int round, List<FinishedStep> finished) {
        List<FinishedStep> before =
                finished.stream().filter(step -> step.trial().round() < round).toList();
        Set<Candidate> running = round >= comparisons().maxRepeat()
                ? Set.of()
                : running(round, new Standings(planner, baseline, before, false));
        return (comparisons().maxRepeat() == 1 ? planner.candidates().stream() : Order.of(planner, round))
                .filter(each -> running.contains(each) && before.size() + running.size() <= RunPlanner.MAX_STEPS)
                .skip(finished.size() - before.size())
                .findFirst()
                .map(each -> Trial.ofRound(each.index(), round));
    }

    private Comparisons comparisons() {
        return planner.comparisons();
    }

    private Set<Candidate> running(int round, Standings standings) {
        List<Candidate> all = planner.candidates();
        if (comparisons().goal().isEmpty() || round == 0) {
            return round < comparisons().repeat()
                    ? Set.copyOf(all)
                    : all.stream().anyMatch(standings::hasFailed)
                            ? Set.of()
                            : all.stream().flatMap(standings::neededFor).collect(Collectors.toSet());
        }
        List<Candidate> alive = all.stream().filter(standings::mayPass).toList();
        Optional<Ranking> ranking = ranking(alive, standings, round);
        List<Candidate> contenders = Stream.concat(
                        ranking.stream().flatMap(found -> found.nextRound(all.size()).stream()),
                        alive.stream()
                                .filter(each -> samples(each, standings).isEmpty() && standings.mayGetSamples(each)))
                .toList();
        // The best must also pass, so its open comparisons go on even once it is known to be the best.
        Stream<Candidate> best = ranking.stream()
                .flatMap(found -> Stream.concat(
                        Stream.of(found.leader()),
                        found.rivals().stream().limit(Comparisons.maxRivals(all.size(), round))));
        return Stream.concat(
                        contenders.stream(),
                        Stream.concat(contenders.stream(), best).flatMap(standings::neededFor))
                .collect(Collectors.toSet());
    }

    private NavigableMap<Integer, Sample> samples(Candidate candidate, Standings standings) {
        return standings.samples(candidate, comparisons().goal().orElseThrow().measure());
    }

    private Optional<Ranking> ranking(List<Candidate> candidates, Standings standings, int rounds) {
        Map<Candidate, NavigableMap<Integer, Sample>> samples = new LinkedHashMap<>();
        candidates.forEach(each -> samples.put(each, samples(each, standings)));
        samples.values().removeIf(Map::isEmpty);
        return samples.isEmpty() ? Optional.empty() : Optional.of(new Ranking(comparisons(), samples, rounds));
    }

    @Override
    public boolean nextIsLast(List<FinishedStep> finished) {
        return comparisons().goal().isEmpty()
                && finished.size() + 1
                        == planner.candidates().size() * comparisons().maxRepeat();
    }

    @Override
    public boolean listsSteps(int count) {
        return planner.hasCandidates() || planner.repeats() > 1 || count > 1;
    }

    @Override
    public Conclusion conclude(StepResults steps) {
        Standings standings = new Standings(planner, baseline, steps.finished(), true);
        Map<Candidate, RepeatSummary> summaries = new LinkedHashMap<>();
        steps.candidates().forEach(each -> summaries.put(each, new RepeatSummary(planner, each, steps)));
        List<Conclusion.Outcome> outcomes = summaries.entrySet().stream()
                .map(each -> each.getValue()
                        .outcome(
                                standings.rulings(each.getKey()),
                                Optional.ofNullable(summaries.get(planner.reference(each.getKey())))
                                        .filter(other -> !other.equals(each.getValue()))))
                .toList();
        Optional<Choice> choice = comparisons()
                .goal()
                .map(goal -> choose(
                        goal,
                        outcomes,
                        standings,
                        steps.finished().stream()
                                .mapToInt(step -> step.trial().round() + 1)
                                .max()
                                .orElse(0)));
        return new Conclusion(
                outcomes,
                choice,
                () -> choice.map(found -> Conclusion.ofAny(outcomes, found, Reason.ThresholdsMet))
                        .orElseGet(() -> listsSteps(steps.finished().size())
                                ? Conclusion.ofAll(
                                        outcomes,
                                        steps.finished().stream()
                                                .map(FinishedStep::phase)
                                                .toList(),
                                        "steps",
                                        Reason.ThresholdsMet)
                                : outcomes.get(0).result().verdict()));
    }

    private Choice choose(Goal goal, List<Conclusion.Outcome> outcomes, Standings standings, int rounds) {
        List<Candidate> passed = whose(outcomes, verdict -> verdict.phase() == Phase.Passed);
        List<Candidate> undecided = whose(outcomes, verdict -> verdict.phase() == Phase.Inconclusive);
        Optional<Ranking> ranking = ranking(passed, standings, rounds);
        // One that is Inconclusive cannot win, but it has not lost for that.
        Stream<Candidate> unbeaten = ranking
                .flatMap(any -> ranking(
                        Stream.concat(passed.stream(), undecided.stream()).toList(), standings, rounds))
                .stream()
                .flatMap(Ranking::unbeaten)
                .filter(undecided::contains);
        return Choices.of(
                goal,
                Stream.concat(ranking.stream().flatMap(Ranking::unbeaten), unbeaten)
                        .map(Candidate::name)
                        .toList(),
                ranking.map(Ranking::evidence).orElse(""),
                outcomes);
    }

    private static List<Candidate> whose(List<Conclusion.Outcome> outcomes, Predicate<Ending> verdict) {
        return outcomes.stream()
                .filter(each -> verdict.test(each.result().verdict()))
                .map(Conclusion.Outcome::candidate)
                .toList();
    }
}
