package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.merge.StepMeasurement;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.Sample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Analyzes a step's measurement once, and concludes its verdict, its bottleneck and its warnings from that analysis. */
public final class StepEvaluator {
    private static final Metric LOST = MetricCatalog.get("delivery.lost");
    private static final int MAX_RULES_NAMED = 3;
    private static final Bottleneck NO_BOTTLENECK = new Bottleneck(BottleneckKind.None, null, "The load was carried");

    private final StepMeasurement whole;
    private final Measurement measured;
    private final List<Measure> compared;
    private final List<WorkloadEvidence> workloads;
    private final ThresholdEvaluator thresholds;
    private final Wording wording = new Wording();

    /** Those that are Kafka's fault come first, here and in {@link #unsustained}. */
    private final List<Miss> misses;

    private final List<Diagnosis> unsustained;

    private record Judgement(Phase phase, Finding finding) {}

    private StepEvaluator(Step step, StepMeasurement whole) {
        this.whole = whole;
        this.measured = whole.totals();
        this.compared = step.compared();
        // In a search, a workload that ended the step early is the first to be named as a cause, then the searched one.
        this.workloads = step.plan().workloads().stream()
                .sorted(Comparator.comparing((Workload each) -> !step.isOfSearch()
                                || SustainedRateCheck.steadyRate(each)
                                        .filter(rate -> SustainedRateCheck.shouldAbort(
                                                whole.of(each).results(), each, rate))
                                        .isEmpty())
                        .thenComparing(each -> !each.searched()))
                .map(each -> WorkloadEvidence.of(each, whole))
                .toList();
        Map<String, ThresholdEvaluator.Scope> named = new LinkedHashMap<>();
        step.plan().workloads().stream()
                .filter(Workload::isNamed)
                .forEach(each -> named.put(each.name(), scope(whole.of(each))));
        this.thresholds = new ThresholdEvaluator(step.thresholds(), compared, scope(measured), named);
        this.misses = thresholds.withOutcome(ThresholdResult.Outcome.Failed).stream()
                .map(rule -> Miss.of(rule, thresholds, about(rule)))
                // At a limit on connections, the load's own clients may be turned away too.
                .sorted(Comparator.comparing((Miss miss) -> miss.doubt().isPresent())
                        .thenComparing(miss -> Side.of(miss.rule().metric()) != Side.Connections))
                .toList();
        this.unsustained = !step.isOfSearch()
                ? List.of()
                : workloads.stream()
                        .flatMap(each -> SustainedRateCheck.shortfall(each).stream())
                        .map(symptom -> Diagnosis.of(symptom, false))
                        .limit(measured.results().partial() ? 1 : workloads.size())
                        .sorted(Comparator.comparing(each -> each.generator().isPresent()))
                        .toList();
    }

    private static ThresholdEvaluator.Scope scope(Measurement measured) {
        return new ThresholdEvaluator.Scope(
                measured.results(), measured.phases(), measured.groups().size());
    }

    public static StepOutcome evaluate(Step step, StepMeasurement measured) {
        return new StepEvaluator(step, measured).outcome();
    }

    /** Concludes what can be from a step that was ended early, with this outcome. */
    public static StepOutcome interrupted(Step step, StepMeasurement measured, Ending ending) {
        StepEvaluator evaluator = new StepEvaluator(step, measured);
        return new StepOutcome(
                ending,
                List.of(),
                null,
                evaluator.warnings(ending.phase(), Optional.empty()),
                List.of(),
                evaluator.lostRecords(),
                false,
                Map.of());
    }

    private StepOutcome outcome() {
        Optional<Judgement> judgement = judge();
        List<String> caveats = judgement.isPresent() ? List.of() : Caveats.of(workloads);
        Ending verdict = judgement
                .map(each -> wording.ending(each.phase(), each.finding()))
                .orElseGet(() -> passed(caveats));
        boolean ran = verdict.phase() != Phase.Error && measured.results().window() != null;
        Optional<Diagnosis> limit = ran ? limit() : Optional.empty();
        Bottleneck bottleneck =
                !ran ? null : limit.map(each -> each.bottleneck(wording)).orElse(NO_BOTTLENECK);
        List<Notice> warnings = new ArrayList<>(warnings(verdict.phase(), limit));
        Map<Measure, Sample> samples = new LinkedHashMap<>();
        List<String> notCompared = new ArrayList<>();
        List<Finding> causes = new ArrayList<>();
        for (Sampling each : samplings(verdict.phase())) {
            each.limit()
                    .ifPresentOrElse(
                            cause -> {
                                if (compared.contains(each.measure())) {
                                    notCompared.add(each.measure().path());
                                    causes.add(cause);
                                }
                            },
                            () -> samples.put(each.measure(), each.sample()));
        }
        causes.stream().findFirst().ifPresent(cause -> warnOfNoSample(notCompared, cause, warnings));
        return new StepOutcome(
                verdict,
                thresholds.results(),
                bottleneck,
                warnings,
                caveats,
                lostRecords(),
                ran
                        && workloads.stream()
                                .anyMatch(each -> each.results().window() != null
                                        && each.notCarried().isPresent()),
                samples);
    }

    /** A step has one warning for each reason, so this joins an earlier one about the generator. */
    private void warnOfNoSample(List<String> metrics, Finding cause, List<Notice> warnings) {
        String what = "The step's " + String.join(" and ", metrics) + (metrics.size() == 1 ? " is" : " are")
                + " not compared";
        if (warnings.stream().noneMatch(warning -> warning.is(Reason.GeneratorLimited))) {
            warnings.add(wording.warning(List.of(cause.after(what + ", because "))));
        } else {
            warnings.replaceAll(warning -> warning.is(Reason.GeneratorLimited)
                    ? new Notice(warning.reason(), what + ". " + warning.message())
                    : warning);
        }
    }

    private List<Sampling> samplings(Phase phase) {
        return Stream.concat(compared.stream(), Measure.MAIN.stream())
                .distinct()
                .filter(each -> (phase == Phase.Passed || phase == Phase.Failed)
                        && !measured.results().partial())
                .flatMap(each -> Stream.ofNullable(each.valueIn(
                                whole.of(each).results(), whole.of(each).phases()))
                        .map(value -> new Sampling(
                                each,
                                value,
                                workloads.stream()
                                        .filter(workload -> each.isAbout(workload.workload()))
                                        .toList())))
                .toList();
    }

    /** A miss that is Kafka's fault comes first, then any other, and last a load that merely ran as fast as it could. */
    private Optional<Diagnosis> limit() {
        return unsustained.stream()
                .findFirst()
                .filter(first ->
                        first.generator().isEmpty() || misses.stream().noneMatch(this::failsWhateverElseHappened))
                .or(() -> misses.stream()
                        .filter(miss -> !miss.rule().metric().requires().contains(Metric.Requirement.Disruptions)
                                || miss.doubt().isEmpty())
                        .flatMap(miss -> miss.diagnosis().stream())
                        .findFirst())
                .or(() -> workloads.stream()
                        .filter(each -> each.results().window() != null)
                        .flatMap(each -> each.notCarried().stream())
                        .findFirst()
                        .map(symptom -> Diagnosis.of(symptom, false)));
    }

    private List<Notice> warnings(Phase phase, Optional<Diagnosis> limit) {
        return workloads.stream()
                .flatMap(each -> new StepWarnings(
                                each,
                                phase,
                                limit.filter(found -> found.symptom().workload().equals(each)))
                        .all(whole.sharedWarnings()).stream())
                .distinct()
                .collect(Collectors.groupingBy(Finding::reason, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(wording::warning)
                .toList();
    }

    private boolean lostRecords() {
        return truncated().isPresent() || misses.stream().anyMatch(this::isLoss);
    }

    /** Returns empty if the step passed. */
    private Optional<Judgement> judge() {
        List<Miss> wrong =
                misses.stream().filter(this::failsWhateverElseHappened).toList();
        if (!wrong.isEmpty()) {
            return Optional.of(failed(Stream.concat(
                            wrong.stream(),
                            misses.stream().filter(miss -> miss.doubt().isEmpty()))
                    .distinct()
                    .toList()));
        }
        return truncated()
                .map(where -> new Judgement(Phase.Failed, StepWarnings.truncation(where)))
                .or(() -> first(Phase.Error, each -> new Completion(each).broken()))
                .or(() -> first(Phase.Inconclusive, each -> new Completion(each).endedEarly()))
                .or(this::unsustained)
                .or(() -> first(
                        Phase.Inconclusive,
                        each -> new Completion(each)
                                .incomplete(misses.stream()
                                        .anyMatch(miss ->
                                                miss.rule().metric().path().equals(DefaultThresholds.UNREAD)
                                                        && miss.rule().isAbout(each.workload())))))
                .or(this::missed)
                .or(() -> first(Phase.Inconclusive, each -> new DisruptionOutcome(each.measured()).lossUnknown()))
                .or(() -> lossUncertain()
                        .or(this::clockUncertain)
                        .map(finding -> new Judgement(Phase.Inconclusive, finding)));
    }

    private Optional<Judgement> first(Phase phase, Function<WorkloadEvidence, Optional<Finding>> check) {
        return workloads.stream()
                .flatMap(each ->
                        check.apply(each).map(finding -> new Judgement(phase, finding.about(each.workload()))).stream())
                .findFirst();
    }

    /** A step that was cut short abandons its unacknowledged sends, so in such a step only loss is Kafka's fault. */
    private boolean failsWhateverElseHappened(Miss miss) {
        Metric.Blame blame = miss.rule().metric().blame();
        return isLoss(miss)
                || ((blame == Metric.Blame.Correctness || blame == Metric.Blame.FailedSends)
                        && !measured.results().partial()
                        && miss.doubt().isEmpty());
    }

    private boolean isLoss(Miss miss) {
        return miss.rule().metric().equals(LOST)
                && requireNonNullElse(thresholds.result(miss.rule()).measured(), 0.0) > 0;
    }

    /** Records truncated after being read are not missing from a group, but they count toward the loss threshold. */
    private Optional<Measurement> truncated() {
        return lossRuleBrokenBy(Measurement::truncatedRecords).map(this::scope);
    }

    /** Many scattered duplicates can hide a loss from an estimate, so a threshold on loss must hold for the most that it allows. */
    private Optional<Finding> lossUncertain() {
        return lossRuleBrokenBy(Measurement::possiblyLost)
                .map(rule -> new Finding(
                        Reason.ApproximateDelivery,
                        "The missing and repeated records could not be checked one by one, so up to "
                                + Decimals.count(scope(rule).possiblyLost())
                                + " more may be lost than were counted, and " + rule.text() + " is not proved",
                        "Shorten the run, or allow for that many"));
    }

    /** A clock that is behind makes an end-to-end latency look shorter than it was. */
    private Optional<Finding> clockUncertain() {
        double errorMs = measured.results().clock() == null
                ? 0
                : measured.results().clock().errorMs();
        return thresholds.withOutcome(ThresholdResult.Outcome.Passed).stream()
                .filter(rule ->
                        rule.metric().section().equals("endToEndLatency") && !thresholds.holdsWith(rule, errorMs))
                .findFirst()
                .map(rule -> new Finding(
                        Reason.ClockUncertain,
                        rule.text() + " is not proved, since the workers' clocks agree only within "
                                + Durations.briefMillis(errorMs),
                        Miss.CLOSER_CLOCKS));
    }

    private Optional<Threshold> lossRuleBrokenBy(ToLongFunction<Measurement> more) {
        return thresholds.withOutcome(ThresholdResult.Outcome.Passed).stream()
                .filter(rule -> rule.metric().equals(LOST)
                        && !thresholds.holdsWith(rule, (double) more.applyAsLong(scope(rule))))
                .findFirst();
    }

    private Measurement scope(Threshold rule) {
        return whole.of(rule.measure());
    }

    private List<WorkloadEvidence> about(Threshold rule) {
        return workloads.stream().filter(each -> rule.isAbout(each.workload())).toList();
    }

    private Optional<Judgement> unsustained() {
        return unsustained.stream().findFirst().map(first -> {
            String text =
                    first.symptom().workload().workload().about(first.symptom().text());
            return first.generator()
                    .map(cause -> new Judgement(Phase.Inconclusive, cause.after(text + ", but ")))
                    .orElse(new Judgement(
                            Phase.Failed,
                            new Finding(
                                    Reason.NotSustained,
                                    text
                                            + (first.kind() == BottleneckKind.Quota
                                                    ? " while a broker quota throttled the clients"
                                                    : ""))));
        });
    }

    private Optional<Judgement> missed() {
        return misses.stream()
                .findFirst()
                .map(first -> first.doubt()
                        .map(doubt ->
                                new Judgement(Phase.Inconclusive, doubt.after("Missed " + first.text() + ", but ")))
                        .orElseGet(() -> failed(misses.stream()
                                .filter(miss -> miss.doubt().isEmpty())
                                .toList())));
    }

    private Judgement failed(List<Miss> missed) {
        Threshold first = missed.get(0).rule();
        String text = "Missed "
                + missed.stream().limit(MAX_RULES_NAMED).map(Miss::text).collect(joining(", "))
                + (missed.size() > MAX_RULES_NAMED ? " and " + (missed.size() - MAX_RULES_NAMED) + " more" : "");
        Optional<Finding> sends = about(first).stream()
                .filter(each -> first.metric().blame() == Metric.Blame.FailedSends
                        && !each.measured().failures().isEmpty())
                .findFirst()
                .map(StepWarnings::causes);
        return new Judgement(
                Phase.Failed,
                new Finding(
                        Reason.ThresholdsMissed,
                        text + sends.map(each -> ". " + each.evidence()).orElse(""),
                        sends.map(Finding::advice).orElse("")));
    }

    private Ending passed(List<String> caveats) {
        return Ending.of(
                Phase.Passed,
                Reason.ThresholdsMet,
                ThresholdEvaluator.passed(thresholds.results()) + Caveats.summarize(caveats, "workloads"));
    }
}
