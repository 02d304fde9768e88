package io.kafkabench.core.experiment;

import static java.util.Objects.requireNonNull;

import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.Comparisons;
import io.kafkabench.core.plan.Goal;
import io.kafkabench.core.statistics.Changes;
import io.kafkabench.core.statistics.Estimate;
import io.kafkabench.core.statistics.Scale;
import io.kafkabench.core.statistics.Spreads;
import io.kafkabench.protocol.report.Sample;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Finds the best of some candidates from their samples, and says which must run again. Candidates are compared within the rounds that they share. The one that leads after the first rounds is flattered by luck, so it wins only if later rounds alone also put it ahead. */
final class Ranking {
    private static final int CONFIRMING_ROUNDS = 2;
    private static final double CONFIRMING_CONFIDENCE = 0.9;

    /** The lead is looked at after every round, and each look is another chance to be wrong. */
    private static final double WINNING_CONFIDENCE = 0.99;

    /** A rival that is within this many standard errors after this many rounds is a tie that more rounds would hardly break. */
    private static final double TIE_ERRORS = 1.3;

    private static final int TIE_ROUNDS = 6;

    /** The noise of the other candidates counts for as much as this many rounds of a pair's own. */
    private static final int BORROWED_DEGREES = 8;

    private final Goal goal;
    private final Comparisons comparisons;
    private final Map<Candidate, NavigableMap<Integer, Sample>> samples;
    private final int rounds;
    private final Scale scale;
    private final Spreads pooled;
    private final Candidate leader;

    /** The first of the rounds that began with the present leader already ahead. */
    private final int confirmingFrom;

    private final Map<Candidate, Estimate> leads = new LinkedHashMap<>();

    /** Each candidate must have a sample. */
    Ranking(Comparisons comparisons, Map<Candidate, NavigableMap<Integer, Sample>> samples, int rounds) {
        this.goal = comparisons.goal().orElseThrow();
        this.comparisons = comparisons;
        this.samples = samples;
        this.rounds = rounds;
        this.scale = Scale.of(samples.keySet().stream().map(this::values).toArray(double[][]::new));
        this.pooled = samples.keySet().stream().map(this::spread).reduce(Spreads.NONE, Spreads::plus);
        Candidate best = samples.keySet().iterator().next();
        int since = 0;
        for (int round = 0; round < rounds; round++) {
            Candidate next = leaderAfter(round, best);
            since = next.equals(best) ? since : round + 1;
            best = next;
        }
        this.leader = best;
        this.confirmingFrom = Math.max(
                since, Math.max(1, Math.min(comparisons.repeat(), comparisons.maxRepeat() - CONFIRMING_ROUNDS)));
        samples.keySet().stream().filter(each -> !each.equals(leader)).forEach(rival -> leads.put(rival, lead(rival)));
    }

    private Candidate leaderAfter(int round, Candidate before) {
        ToDoubleFunction<Candidate> behind = each ->
                Arrays.stream(gaps(before, each, 0, round + 1)).average().orElse(0);
        return samples.keySet().stream()
                .filter(each -> of(each).containsKey(round) && behind.applyAsDouble(each) < 0)
                .min(Comparator.comparingDouble(behind))
                .orElse(before);
    }

    private NavigableMap<Integer, Sample> of(Candidate candidate) {
        return requireNonNull(samples.get(candidate));
    }

    private double[] values(Candidate candidate) {
        return Pairs.values(of(candidate).values().stream());
    }

    private Spreads spread(Candidate candidate) {
        return Spreads.of(scale.to(values(candidate)));
    }

    /** Returns by how much {@code other} was worse than {@code one}, in each of these rounds that both ran. */
    private double[] gaps(Candidate one, Candidate other, int from, int to) {
        Pairs pairs = Pairs.of(of(one).subMap(from, Math.max(from, to)), of(other));
        return Arrays.stream(scale.differences(pairs.reference(), pairs.own()))
                .map(goal::badness)
                .toArray();
    }

    private Estimate lead(Candidate rival) {
        double[] gaps = gaps(leader, rival, 0, rounds);
        Spreads pair = spread(leader).plus(spread(rival));
        Spreads others = new Spreads(Math.max(0, pooled.squares() - pair.squares()), pooled.degrees() - pair.degrees());
        double borrowed = Math.min(BORROWED_DEGREES, others.degrees());
        Spreads noise = Spreads.of(gaps).plus(new Spreads(2 * others.variance() * borrowed, borrowed));
        return gaps.length == 0
                ? new Estimate(0, 0, 0)
                : new Estimate(
                        Estimate.mean(gaps),
                        Math.sqrt(noise.variance() / gaps.length),
                        gaps.length < 2 ? 0 : noise.degrees());
    }

    private Estimate leadOver(Candidate rival) {
        return requireNonNull(leads.get(rival));
    }

    private double[] newGaps(Candidate rival) {
        return gaps(leader, rival, confirmingFrom, rounds);
    }

    private boolean isConfirmedAgainst(Candidate rival) {
        double[] gaps = newGaps(rival);
        Estimate all = leadOver(rival);
        return gaps.length >= CONFIRMING_ROUNDS
                && all.mean() > all.margin(WINNING_CONFIDENCE)
                && Estimate.mean(gaps)
                        > new Estimate(
                                        0,
                                        all.standardError()
                                                * Math.sqrt(
                                                        (double) gaps(leader, rival, 0, rounds).length / gaps.length),
                                        all.degrees())
                                .margin(CONFIRMING_CONFIDENCE);
    }

    private Stream<Candidate> closestFirst() {
        return leads.keySet().stream()
                .sorted(Comparator.comparingDouble(rival -> leadOver(rival).mean()));
    }

    /** Returns the rivals that the leader has not been shown to beat. Until a new round has confirmed it against any, the closest is one. */
    List<Candidate> rivals() {
        List<Candidate> open = closestFirst()
                .filter(rival ->
                        !(leadOver(rival).low() > 0) || (newGaps(rival).length > 0 && !isConfirmedAgainst(rival)))
                .toList();
        return open.isEmpty() && leads.keySet().stream().noneMatch(this::isConfirmedAgainst)
                ? closestFirst().limit(1).toList()
                : open;
    }

    Stream<Candidate> unbeaten() {
        return Stream.concat(Stream.of(leader), rivals().stream());
    }

    Candidate leader() {
        return leader;
    }

    /** Returns the candidates of the next round, or none if it could not change the answer. {@code all} is the number that the run began with. */
    List<Candidate> nextRound(int all) {
        List<Candidate> rivals = rivals();
        boolean tied = rivals.stream()
                .anyMatch(rival -> gaps(leader, rival, 0, rounds).length >= TIE_ROUNDS
                        && leadOver(rival).mean()
                                <= TIE_ERRORS * leadOver(rival).standardError());
        return rounds >= comparisons.repeat() && (rivals.isEmpty() || tied)
                ? List.of()
                : Stream.concat(Stream.of(leader), rivals.stream().limit(Comparisons.maxRivals(all, rounds)))
                        .toList();
    }

    /** Gives the leader's value, and how it compares with the closest of the others. */
    String evidence() {
        Candidate next =
                Stream.concat(rivals().stream(), closestFirst()).findFirst().orElse(leader);
        Pairs pairs = Pairs.of(of(next), of(leader));
        if (next.equals(leader) || pairs.size() == 0) {
            return goal.measure().metric().format(scale.mean(values(leader)));
        }
        Estimate lead = leadOver(next);
        return goal.measure().metric().format(scale.mean(pairs.own())) + " against "
                + goal.measure().metric().format(scale.mean(pairs.reference())) + " for " + next.name()
                + Changes.of(
                                "",
                                scale,
                                scale.mean(pairs.reference()),
                                new Estimate(-goal.badness(lead.mean()), lead.standardError(), lead.degrees()))
                        .map(change -> ", a change of " + Changes.describe(change))
                        .orElse("")
                + Ruling.over(pairs.size());
    }
}
