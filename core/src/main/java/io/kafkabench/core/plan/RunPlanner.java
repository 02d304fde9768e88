package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.SearchSpec;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.check.ConnectionRules;
import io.kafkabench.core.check.RunChecks;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.metric.ThresholdParser;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.core.spec.Variant;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.Control;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a spec into its candidates and thresholds, and plans the step for any trial of them. The same trial always gives the same step. */
public final class RunPlanner {
    public static final int MAX_STEPS = 500;

    private final JsonNode json;
    private final BenchmarkSpec spec;
    private final String runId;
    private final List<Candidate> candidates;
    private final List<Threshold> thresholds = new ArrayList<>();
    private final Comparisons comparisons;
    /** Checking a trial plans it as the run's first step, which is also how it is previewed. */
    private final Map<Trial, StepPlan> checked = new HashMap<>();

    private @Nullable List<Step> previews;

    /** Throws {@link InvalidSpecException}. Steps are not checked until {@link #plan} or {@link #step}. */
    public RunPlanner(JsonNode json, String runId) {
        this.json = json;
        this.spec = SpecReader.read(json);
        this.runId = runId;
        FieldParser fields = new FieldParser();
        Sweep sweep = new Sweep(json, spec.sweep(), fields);

        if (spec.baseline() != null && spec.baseline().benchmark() != null) {
            fields.forbid(
                    "baseline.reset",
                    spec.baseline().reset(),
                    "cannot go with baseline.benchmark, whose latest passed run is always the baseline");
        }
        if (isSearch()) {
            fields.forbid("repeat", spec.repeat(), "cannot go with a search, which repeats steps by itself");
            searchedField().ifPresent(field -> sweep.checkSearched(field, fields));
        }
        List<String> rules = requireNonNullElse(spec.thresholds(), List.of());
        for (int i = 0; i < rules.size(); i++) {
            try {
                thresholds.add(ThresholdParser.parse(rules.get(i)));
            } catch (IllegalArgumentException e) {
                fields.refuse("thresholds[" + i + "]", rules.get(i), String.valueOf(e.getMessage()));
            }
        }
        fields.throwIfAny();
        this.comparisons = Comparisons.of(spec, thresholds, fields);
        double count = sweep.size() * Variant.of(json).size();
        double steps = count
                * (isSearch()
                        ? mostSearchSteps()
                        : comparisons.goal().isPresent() ? Math.min(2, repeats()) : repeats());
        if (steps > MAX_STEPS) {
            fields.refuse(
                    spec.sweep() != null ? "sweep" : "variants",
                    null,
                    "makes " + (isSearch() ? "up to " : "") + Decimals.exact(steps) + " steps, and the most is "
                            + MAX_STEPS + "; split it into several benchmarks");
        }
        fields.throwIfAny();
        this.candidates = sweep.candidates();
    }

    /** Returns a planner for the spec that the run started with. */
    public static RunPlanner of(Control control) {
        return new RunPlanner(control.spec(), control.run().runId());
    }

    /** Returns a planner that only checks or shows a spec, and so needs no run. */
    public static RunPlanner preview(JsonNode json) {
        return new RunPlanner(json, "RUN");
    }

    /** Plans the connections of a run whose plan was lost. The load is left out, since a later release may refuse what an earlier one ran. */
    public static RunPlan forCleanUp(JsonNode json, String runId) {
        ObjectNode connections = json.<ObjectNode>deepCopy().retain("kafka", "workers", "variants");
        connections.path("variants").forEach(variant -> ((ObjectNode) variant).retain("name", "kafka"));
        json.findValues("avro").stream()
                .filter(avro -> avro.has("registry"))
                .findFirst()
                .ifPresent(avro -> connections
                        .withObject("/records/avro")
                        .put("schema", "\"string\"")
                        .set("registry", avro.get("registry")));
        connections.withObjectProperty("workers").remove("count");
        return new RunPlanner(connections, runId).plan(0);
    }

    public JsonNode json() {
        return json;
    }

    public BenchmarkSpec spec() {
        return spec;
    }

    public List<Candidate> candidates() {
        return candidates;
    }

    public List<Threshold> thresholds() {
        return thresholds;
    }

    /** Returns the thresholds that apply to each step, and not those that apply to a whole search or to all rounds. */
    public List<Threshold> stepThresholds() {
        return thresholds.stream()
                .filter(rule -> !rule.metric().isCapacity() && !rule.isRelative())
                .toList();
    }

    public Comparisons comparisons() {
        return comparisons;
    }

    /** Returns the candidate of the named variant that has the same combination as this one. */
    public Candidate counterpart(Candidate candidate, String variant) {
        return candidates.stream()
                .filter(each -> each.variant().name().equals(variant)
                        && each.parameters().equals(candidate.parameters()))
                .findFirst()
                .orElseThrow();
    }

    /** Returns the candidate from which this one's changes are given: that of the variant which a threshold names, or else the first. */
    public Candidate reference(Candidate candidate) {
        return comparisons.rules().stream()
                .filter(rule -> !rule.onBaseline())
                .findFirst()
                .map(rule -> counterpart(candidate, rule.variant()))
                .orElse(candidates.get(0));
    }

    public String runId() {
        return runId;
    }

    public Optional<Price> price(Candidate candidate) {
        return Price.of(candidate.spec().cost(), new FieldParser());
    }

    public int repeats() {
        return comparisons.repeat();
    }

    public boolean isSearch() {
        return spec.search() != null;
    }

    /** Returns {@code search.field}, or empty if the rate is searched, or nothing is. */
    public Optional<String> searchedField() {
        return Optional.ofNullable(spec.search()).map(SearchSpec::field).map(Sweep::path);
    }

    /** Returns the trial of a search at this rate or value. */
    public Trial trial(Candidate candidate, int round, double level, boolean soak) {
        return searchedField().isPresent()
                ? Trial.ofValue(candidate.index(), round, (int) level)
                : Trial.ofRate(candidate.index(), round, level, soak);
    }

    private BenchmarkSpec specOf(Trial trial) {
        Candidate candidate = candidates.get(trial.candidate());
        return trial.value() == null
                ? candidate.spec()
                : candidate.specWith(searchedField().orElseThrow(), trial.value());
    }

    public boolean soaks() {
        return spec.search() != null && spec.search().soak() != null;
    }

    /** Returns the most steps of one candidate's search. */
    public int mostSearchSteps() {
        return SearchRange.MAX_STEPS + (soaks() ? SearchRange.MAX_SOAKS : 0);
    }

    /** Returns a candidate's soak at the highest rate that it could have. */
    public Step heaviestSoak(Candidate candidate) {
        return step(0, trial(candidate, 0, searchRange(candidate).maxRate(), true));
    }

    /** Returns {@code search.workload}. */
    public @Nullable String searchedWorkload() {
        return spec.search() == null ? null : spec.search().workload();
    }

    public SearchRange searchRange(Candidate candidate) {
        return SearchRange.of(candidate.spec(), new FieldParser());
    }

    /** Returns true if the run has a sweep or variants, so that its results are those of its candidates. */
    public boolean hasCandidates() {
        return spec.sweep() != null || spec.variants() != null;
    }

    public boolean disruptsBrokers() {
        return candidates.stream().anyMatch(each -> DisruptionSupport.disruptsBrokers(each.spec()));
    }

    /** Returns the longest time for which a variant waits for its cluster to settle. */
    public Duration settleTimeout() {
        return candidates.stream()
                .filter(each -> each.parameters().equals(candidates.get(0).parameters()))
                .map(each -> each.spec().kafka())
                .filter(ConnectionRules::isWatched)
                .map(kafka -> ConnectionRules.settleTimeout(kafka, new FieldParser()))
                .max(Comparator.naturalOrder())
                .orElse(Duration.ZERO);
    }

    /** Checks every candidate, and returns the settings of the whole run. Throws {@link InvalidSpecException}. */
    public RunPlan plan(long token) {
        return new RunSetup(this).plan(runId, token);
    }

    /** Returns the warnings about a valid plan. */
    public List<Notice> warnings(RunPlan plan) {
        return new RunSetup(this).warnings(plan);
    }

    public Step step(int index, Trial trial) {
        Candidate candidate = candidates.get(trial.candidate());
        if (index == 0 && checked.containsKey(trial)) {
            return step(checked.get(trial), trial);
        }
        BenchmarkSpec own = specOf(trial);
        return step(
                candidate.variant().check(() -> {
                    FieldParser fields = new FieldParser();
                    StepPlan plan = StepPlanner.plan(
                            own, fields, runId, index, candidate.variant().index(), trial);
                    fields.throwIfAny();
                    return plan;
                }),
                trial);
    }

    /** Returns a step that has been planned already. A later release might plan its trial otherwise. */
    public Step step(StepPlan plan, Trial trial) {
        Candidate candidate = candidates.get(trial.candidate());
        return new Step(
                plan,
                trial,
                candidate,
                stepThresholds(),
                isSearch() ? List.of() : comparisons.measures(),
                price(candidate));
    }

    /** Returns each candidate's heaviest step, which in a search is the one at the highest rate. */
    public List<Step> previews() {
        if (previews == null) {
            previews = candidates.stream()
                    .map(each -> step(
                            0,
                            isSearch()
                                    ? trial(each, 0, searchRange(each).maxRate(), false)
                                    : Trial.ofRound(each.index(), 0)))
                    .toList();
        }
        return previews;
    }

    /** Returns the trials that must be possible. A rate that is too high only ends its step early, but a field's value must be valid. */
    List<Trial> trialsToCheck(Candidate candidate, FieldParser fields) {
        if (!isSearch()) {
            return List.of(Trial.ofRound(candidate.index(), 0));
        }
        SearchRange range = SearchRange.of(candidate.spec(), fields);
        return Stream.of(
                        trial(candidate, 0, range.minRate(), false),
                        trial(candidate, 0, searchedField().isPresent() ? range.maxRate() : range.minRate(), soaks()))
                .distinct()
                .toList();
    }

    /** Throws {@link InvalidSpecException} with every problem so far. */
    RunChecks.Planned planned(Trial trial, Connection connection, FieldParser fields) {
        BenchmarkSpec own = specOf(trial);
        StepPlan plan = StepPlanner.plan(
                own,
                fields,
                runId,
                0,
                candidates.get(trial.candidate()).variant().index(),
                trial);
        fields.throwIfAny();
        checked.put(trial, plan);
        return new RunChecks.Planned(plan, connection, RunSetup.lacking(own, plan, trial));
    }

    public StepName name(Trial trial) {
        return new StepName(this, trial);
    }
}
