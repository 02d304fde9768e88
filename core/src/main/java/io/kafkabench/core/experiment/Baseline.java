package io.kafkabench.core.experiment;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.BaselineSpec;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.core.spec.SpecIdentity;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds the runs that thresholds on the baseline are compared with.
 *
 * @param whyMissing set if there should be such runs and there are none. Otherwise a run with no baseline is the first.
 */
public record Baseline(
        RunPlanner planner, List<RunResult> runs, @Nullable String whyMissing) {
    public interface Source {
        /** Returns the named benchmark's latest passed run or, if none is named, those of this benchmark's runs {@code own} that can be read. */
        List<RunResult> baseline(@Nullable String benchmark, List<String> own);
    }

    public static Baseline none(RunPlanner planner) {
        return new Baseline(planner, List.of(), null);
    }

    /** {@code benchmark} is the name of the benchmark that is running. */
    public static Baseline find(RunPlanner planner, String benchmark, List<HistoryEntry> history, Source source) {
        if (planner.thresholds().stream().noneMatch(Threshold::onBaseline)) {
            return none(planner);
        }
        String named =
                Sections.orEmpty(planner.spec().baseline(), BaselineSpec.class).benchmark();
        List<String> own = named != null
                ? List.of()
                : History.baseline(
                                History.sinceReset(history, planner.json()), SpecIdentity.workloadHash(planner.json()))
                        .map(HistoryEntry::id)
                        .toList();
        List<RunResult> runs = source.baseline(named, own);
        if (!runs.isEmpty()
                || (named == null
                        ? own.isEmpty()
                        : named.equals(benchmark) && history.stream().noneMatch(History::canBeBaseline))) {
            return new Baseline(planner, runs, null);
        }
        return new Baseline(
                planner,
                runs,
                named != null
                        ? "spec.baseline.benchmark: \"" + named
                                + "\" has no passed run in this namespace whose result can be read. Check the name, run that benchmark first, and then change spec.rerun"
                        : "The result of the baseline, run " + own.get(0)
                                + ", is gone or cannot be read. Change baseline.reset to start a new baseline");
    }

    /** Returns why a threshold cannot be compared with the baseline, or empty if all can. */
    public Optional<String> whyUnusable() {
        return runs.isEmpty()
                ? Optional.ofNullable(whyMissing)
                : planner.candidates().stream()
                        .flatMap(
                                candidate -> planner.thresholds().stream()
                                        .filter(rule -> rule.onBaseline()
                                                && samples(candidate, rule.measure())
                                                        .isEmpty())
                                        .map(
                                                rule -> rule.text()
                                                        + " cannot be checked, because the baseline has no value for it"
                                                        + (planner.hasCandidates() ? " at " + candidate.name() : "")
                                                        + ". Use a baseline that measured it, or change baseline.reset to start a new one"))
                        .findFirst();
    }

    /** Returns the samples of each of its runs that has any. */
    List<double[]> samples(Candidate candidate, Measure measure) {
        return counterparts(candidate)
                .map(each -> Samples.of(each, measure))
                .filter(values -> values.length > 0)
                .toList();
    }

    boolean beingCreated() {
        return runs.isEmpty() && whyMissing == null;
    }

    /** A baseline with no sweep or no variants applies to every combination or variant. */
    Stream<RunResult.Combination> counterparts(Candidate candidate) {
        return runs.stream()
                .flatMap(run -> run.combinations().stream()
                        .filter(each -> (each.parameters().isEmpty()
                                        || each.parameters().equals(candidate.parameters()))
                                && (each.variant() == null
                                        || each.variant()
                                                .equals(candidate.variant().name())))
                        .limit(1));
    }

    public Optional<Environment.ClusterShape> cluster(Candidate candidate) {
        return counterparts(candidate).findFirst().map(RunResult.Combination::cluster);
    }

    public @Nullable String name() {
        List<String> ids = runs.stream()
                .flatMap(run -> Stream.ofNullable(run.status().run()))
                .map(RunStatus::id)
                .toList();
        return ids.isEmpty()
                ? null
                : runs.get(0).name() + (ids.size() == 1 ? " run " : " runs ") + String.join(", ", ids);
    }

    public Optional<Notice> warning() {
        return runs.stream()
                .map(run -> SpecIdentity.differences(
                        SpecIdentity.workload(run.spec()), SpecIdentity.workload(planner.json())))
                .filter(differences -> !differences.isEmpty())
                .findFirst()
                .map(differences -> Notice.of(
                        Reason.BaselineDiffers,
                        "The baseline ran another workload, so the comparison may mislead: "
                                + differences.stream().map(Object::toString).collect(joining("; "))));
    }
}
