package io.kafkabench.core.experiment;

import io.kafkabench.api.status.Phase;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.statistics.Scale;
import io.kafkabench.protocol.report.FinishedStep;
import io.kafkabench.protocol.report.Sample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds how each candidate stands after some rounds. */
final class Standings {
    /** A candidate that has no sample after this many rounds gets no more. */
    private static final int ROUNDS_WITHOUT_SAMPLES = 3;

    private final RunPlanner planner;
    private final Baseline baseline;
    private final boolean last;
    private final List<Measure> measures;
    private final Map<Integer, List<FinishedStep>> steps;
    private final Map<Integer, List<Ruling>> rulings = new HashMap<>();

    /** {@code last} is true if no round will follow. */
    Standings(RunPlanner planner, Baseline baseline, List<FinishedStep> finished, boolean last) {
        this.planner = planner;
        this.baseline = baseline;
        this.last = last;
        this.measures = planner.comparisons().measures();
        this.steps = finished.stream()
                .collect(Collectors.groupingBy(step -> step.trial().candidate()));
    }

    private List<FinishedStep> steps(Candidate candidate) {
        return steps.getOrDefault(candidate.index(), List.of());
    }

    /** Returns the candidate's samples of a compared metric, by round. */
    NavigableMap<Integer, Sample> samples(Candidate candidate, Measure measure) {
        NavigableMap<Integer, Sample> samples = new TreeMap<>();
        steps(candidate)
                .forEach(
                        step -> samples.put(step.trial().round(), step.samples().get(measures.indexOf(measure))));
        samples.values().removeIf(sample -> sample.value() == null);
        return samples;
    }

    boolean mayGetSamples(Candidate candidate) {
        return !last && steps(candidate).size() < Math.max(ROUNDS_WITHOUT_SAMPLES, planner.repeats());
    }

    /** Returns true while all its steps have passed, and no comparison has gone against it. */
    boolean mayPass(Candidate candidate) {
        return steps(candidate).stream().allMatch(step -> step.phase() == Phase.Passed)
                && rulings(candidate).stream().allMatch(each -> each.phase() == Phase.Passed || each.wantsRounds());
    }

    boolean hasFailed(Candidate candidate) {
        return Stream.concat(
                        steps(candidate).stream().map(FinishedStep::phase),
                        rulings(candidate).stream().map(Ruling::phase))
                .anyMatch(Phase.Failed::equals);
    }

    List<Ruling> rulings(Candidate candidate) {
        return rulings.computeIfAbsent(
                candidate.index(),
                unused -> planner.comparisons().rules().stream()
                        .filter(rule -> rule.onBaseline()
                                || !rule.variant().equals(candidate.variant().name()))
                        .map(rule -> judge(rule, candidate))
                        .toList());
    }

    /** Returns the candidates that must run for this one's open comparisons. */
    Stream<Candidate> neededFor(Candidate candidate) {
        return rulings(candidate).stream()
                .filter(Ruling::wantsRounds)
                .flatMap(each -> each.rule().onBaseline()
                        ? Stream.of(candidate)
                        : Stream.of(
                                candidate,
                                planner.counterpart(candidate, each.rule().variant())));
    }

    private Ruling judge(Threshold rule, Candidate candidate) {
        NavigableMap<Integer, Sample> own = samples(candidate, rule.measure());
        if (!rule.onBaseline()) {
            Pairs pairs = Pairs.of(samples(planner.counterpart(candidate, rule.variant()), rule.measure()), own);
            return pairs.size() == 0
                    ? Ruling.withoutSamples(rule, mayGetSamples(candidate))
                    : VariantRule.judge(rule, pairs);
        } else if (own.isEmpty()) {
            return Ruling.withoutSamples(rule, mayGetSamples(candidate));
        }
        double[] values = Pairs.values(own.values().stream());
        List<double[]> runs = baseline.samples(candidate, rule.measure());
        return runs.isEmpty()
                ? Ruling.withoutBaseline(rule, Scale.of(values).mean(values), baseline)
                : new BaselineRule(rule, values, runs)
                        .judge(planner.comparisons(), last, Pairs.ownDelay(own.values().stream()));
    }
}
