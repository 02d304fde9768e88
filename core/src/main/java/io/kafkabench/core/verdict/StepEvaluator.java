package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.Workload;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a step's measurement into its verdict. A step passes only if each of its workloads does. */
public final class StepEvaluator {
    private static final Metric LOST = MetricCatalog.get("delivery.lost");
    private static final int MAX_RULES_NAMED = 3;
    private static final Set<Metric.Blame> OF_SPEED =
            EnumSet.of(Metric.Blame.Latency, Metric.Blame.Throughput, Metric.Blame.Delay);

    private final Step step;
    private final Measurement measured;
    private final List<WorkloadEvidence> workloads;
    private final ThresholdEvaluator thresholds;
    private final List<Threshold> missed;

    public StepEvaluator(Step step, Measurement measured, @Nullable Results baseline) {
        this(step, measured, baseline, Map.of());
    }

    /** {@code workloadBaselines} holds the baseline's results by workload name. */
    public StepEvaluator(
            Step step, Measurement measured, @Nullable Results baseline, Map<String, Results> workloadBaselines) {
        this.step = step;
        this.measured = measured;
        // In a search, a workload that ended the step early is the first to be named as a cause, and then the searched
        // one.
        this.workloads = step.plan().workloads().stream()
                .sorted(Comparator.comparing((Workload each) -> step.searchRate() == null
                                || SustainedRateCheck.steadyRate(each)
                                        .filter(rate -> SustainedRateCheck.shouldAbort(
                                                measured.of(each).results(), each, rate))
                                        .isEmpty())
                        .thenComparing(each -> !Objects.equals(each.name(), step.searchedWorkload())))
                .map(each -> WorkloadEvidence.of(step, each, measured))
                .toList();
        Map<String, ThresholdEvaluator.Scope> named = new LinkedHashMap<>();
        workloads.forEach(each -> Optional.ofNullable(each.workload().name())
                .ifPresent(name -> named.put(
                        name,
                        new ThresholdEvaluator.Scope(
                                each.measured().results(), each.measured().phases(), workloadBaselines.get(name)))));
        this.thresholds = new ThresholdEvaluator(
                step.thresholds(),
                new ThresholdEvaluator.Scope(measured.results(), measured.phases(), baseline),
                named);
        this.missed = thresholds.withOutcome(ThresholdResult.Outcome.Failed);
    }

    public List<ThresholdResult> thresholds() {
        return thresholds.results();
    }

    /** Names the workload in a warning, unless it is the whole step's. */
    public List<Notice> warnings() {
        return workloads.stream()
                .flatMap(each -> new StepWarnings(each.workload(), each.measured(), each.generator())
                        .all().stream()
                                .map(warning -> measured.workerWarnings().contains(warning)
                                        ? warning
                                        : new Notice(
                                                warning.reason(),
                                                each.workload().about(warning.message()))))
                .distinct()
                .toList();
    }

    /** Returns true if Kafka lost more records than the thresholds allow. */
    public boolean lostRecords() {
        return truncated().isPresent() || missed.stream().anyMatch(this::isLoss);
    }

    /** A workload that missed a limit comes before one that merely ran as fast as it could. */
    public Bottleneck bottleneck() {
        return workloads.stream()
                .sorted(Comparator.comparing(each -> tooSlow(each).isEmpty()))
                .filter(each -> each.measured().results().window() != null)
                .map(each -> {
                    Bottleneck found = BottleneckAnalysis.of(
                            new StepEvidence(each.workload(), each.measured(), each.generator()), tooSlow(each));
                    return found.kind() == BottleneckKind.None
                            ? found
                            : new Bottleneck(
                                    found.kind(),
                                    found.broker(),
                                    each.workload().about(found.message()));
                })
                .min(Comparator.comparing(found -> found.kind() == BottleneckKind.None))
                .orElse(BottleneckAnalysis.NONE);
    }

    private Optional<String> tooSlow(WorkloadEvidence workload) {
        return workload.unsustained()
                .filter(why -> step.searchRate() != null)
                .or(() -> missed.stream()
                        .filter(rule -> rule.isAbout(workload.workload().name())
                                && OF_SPEED.contains(rule.metric().blame())
                                && !rule.metric().requires().contains(Metric.Requirement.Disruptions)
                                && thresholds.result(rule).measured() != null)
                        .findFirst()
                        .map(rule -> "the run missed " + rule.text()));
    }

    public Ending verdict() {
        List<Threshold> wrong =
                missed.stream().filter(this::failsWhateverElseHappened).toList();
        if (!wrong.isEmpty()) {
            return failed(
                    Stream.concat(wrong.stream(), missed.stream()).distinct().toList());
        }
        return truncated()
                .map(where -> Ending.of(Phase.Failed, Reason.LogTruncated, StepWarnings.truncation(where)))
                .or(() -> first(each -> new Completion(each.workload(), each.measured()).endedEarly()))
                .or(() -> step.searchRate() == null ? Optional.empty() : first(StepEvaluator::unsustained))
                .or(() -> first(each -> new Completion(each.workload(), each.measured()).incomplete()))
                .orElseGet(() -> missed.isEmpty()
                        ? first(each -> new DisruptionOutcome(each.measured()).lossUnknown())
                                .or(this::lossUncertain)
                                .orElseGet(this::passed)
                        : missed());
    }

    /** Returns the first ending that a workload has, and prefers an Error, which stops the run. */
    private Optional<Ending> first(Function<WorkloadEvidence, Optional<Ending>> check) {
        return workloads.stream()
                .flatMap(each -> check.apply(each).map(each::about).stream())
                .min(Comparator.comparing(ending -> ending.phase() != Phase.Error));
    }

    /** A step that was cut short abandons its unacknowledged sends, so in such a step only loss is Kafka's fault. */
    private boolean failsWhateverElseHappened(Threshold rule) {
        boolean countsErrors = rule.metric().blame() == Metric.Blame.Correctness
                || rule.metric().blame() == Metric.Blame.FailedSends;
        return isLoss(rule)
                || (countsErrors
                        && !measured.results().partial()
                        && generatorCause(rule).isEmpty());
    }

    private boolean isLoss(Threshold rule) {
        return rule.metric().equals(LOST)
                && requireNonNullElse(thresholds.result(rule).measured(), 0.0) > 0;
    }

    /** Records truncated after being read are not missing from a group, but they count toward the loss threshold. */
    private Optional<Measurement> truncated() {
        return thresholds.withOutcome(ThresholdResult.Outcome.Passed).stream()
                .filter(rule -> rule.metric().equals(LOST)
                        && !thresholds.holdsWith(rule, (double) scope(rule).truncatedRecords()))
                .findFirst()
                .map(this::scope);
    }

    /** Many scattered duplicates can hide a loss from an estimate, so a threshold on loss must hold for the most that it allows. */
    private Optional<Ending> lossUncertain() {
        return thresholds.withOutcome(ThresholdResult.Outcome.Passed).stream()
                .filter(rule -> rule.metric().equals(LOST)
                        && !thresholds.holdsWith(rule, (double) scope(rule).possiblyLost()))
                .findFirst()
                .map(rule -> Ending.of(
                        Phase.Inconclusive,
                        Reason.ApproximateDelivery,
                        "The missing and repeated records could not be checked one by one, so up to "
                                + Decimals.exact((double) scope(rule).possiblyLost())
                                + " more may be lost than were counted, and " + rule.text()
                                + " is not proved. Shorten the run, or allow for that many"));
    }

    private Measurement scope(Threshold rule) {
        return rule.workload() == null ? measured : about(rule).get(0).measured();
    }

    private List<WorkloadEvidence> about(Threshold rule) {
        return workloads.stream()
                .filter(each -> rule.isAbout(each.workload().name()))
                .toList();
    }

    private static Optional<Ending> unsustained(WorkloadEvidence workload) {
        return workload.unsustained().map(why -> {
            if (workload.generator().brokerThrottleMs() > 0) {
                return Ending.of(
                        Phase.Failed, Reason.NotSustained, why + " while a broker quota throttled the clients");
            }
            return workload.generator()
                    .overload()
                    .map(evidence -> Ending.of(Phase.Inconclusive, Reason.GeneratorLimited, why + ", but " + evidence))
                    .orElse(Ending.of(Phase.Failed, Reason.NotSustained, why));
        });
    }

    private Ending missed() {
        List<Threshold> unexplained =
                missed.stream().filter(rule -> generatorCause(rule).isEmpty()).toList();
        if (!unexplained.isEmpty()) {
            return failed(unexplained);
        }
        Notice generatorCause = generatorCause(missed.get(0)).orElseThrow();
        return Ending.of(
                Phase.Inconclusive,
                Reason.valueOf(generatorCause.reason()),
                "Missed " + thresholds.describeMiss(missed.get(0)) + ", but " + generatorCause.message());
    }

    /** The generator may be why a total was missed if it held back any of the workloads that count toward it. */
    private Optional<Notice> generatorCause(Threshold rule) {
        List<WorkloadEvidence> counted = about(rule).stream()
                .filter(each -> rule.metric().valueIn(each.measured().results(), null) != null)
                .toList();
        return (counted.isEmpty() ? about(rule) : counted)
                .stream()
                        .flatMap(each -> each.generator().generatorCause(rule, thresholds.result(rule)).stream())
                        .findFirst();
    }

    private Ending failed(List<Threshold> rules) {
        String more = rules.size() > MAX_RULES_NAMED ? " and " + (rules.size() - MAX_RULES_NAMED) + " more" : "";
        String cause = rules.get(0).metric().blame() == Metric.Blame.FailedSends
                ? ". " + StepWarnings.causes(scope(rules.get(0)).failures())
                : "";
        return Ending.of(
                Phase.Failed,
                Reason.ThresholdsMissed,
                "Missed "
                        + rules.stream()
                                .limit(MAX_RULES_NAMED)
                                .map(thresholds::describeMiss)
                                .collect(joining(", ")) + more + cause);
    }

    private Ending passed() {
        int held = thresholds.withOutcome(ThresholdResult.Outcome.Passed).size();
        String message = held == 0
                ? "Finished, with no threshold to meet"
                : held == 1 ? "The threshold holds" : "All " + held + " thresholds hold";
        return Ending.of(
                Phase.Passed,
                Reason.ThresholdsMet,
                message + ThresholdEvaluator.skipped(thresholds()) + Caveats.of(workloads));
    }
}
