package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.CostSpec;
import io.kafkabench.api.spec.MonitoringSpec;
import io.kafkabench.api.spec.RegistrySpec;
import io.kafkabench.api.spec.SearchSpec;
import io.kafkabench.api.spec.WorkersSpec;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.metric.ThresholdParser;
import io.kafkabench.core.search.CapacitySearch;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.protocol.Connection;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.RunPlan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a spec into a series of steps. It is immutable, and the same finished steps always give the same next step. */
public final class RunPlanner {
    public static final int MAX_STEPS = 500;

    private final JsonNode json;
    private final BenchmarkSpec spec;
    private final String runId;
    private final Sweep sweep;
    private final List<Threshold> thresholds = new ArrayList<>();
    private final Step.@Nullable Price price;

    /** Throws {@link InvalidSpecException}. Steps are not checked until {@link #plan} or {@link #next}. */
    public RunPlanner(JsonNode json, String runId) {
        this.json = json;
        this.spec = SpecReader.read(json);
        this.runId = runId;
        FieldParser fields = new FieldParser();
        this.sweep = new Sweep(json, spec.sweep(), fields);
        this.price = price(spec.cost(), fields);
        if (spec.baseline() != null && spec.baseline().benchmark() != null) {
            fields.forbid(
                    "baseline.reset",
                    spec.baseline().reset(),
                    "cannot go with baseline.benchmark, whose latest passed run is always the baseline");
        }
        List<String> rules = requireNonNullElse(spec.thresholds(), List.of());
        for (int i = 0; i < rules.size(); i++) {
            try {
                thresholds.add(ThresholdParser.parse(rules.get(i)));
            } catch (IllegalArgumentException e) {
                fields.refuse("thresholds[" + i + "]", rules.get(i), String.valueOf(e.getMessage()));
            }
        }
        double steps = sweep.size() * (isSearch() ? CapacitySearch.MAX_STEPS : repeats());
        if (steps > MAX_STEPS) {
            fields.refuse(
                    "sweep",
                    null,
                    "makes " + (isSearch() ? "up to " : "") + Decimals.exact(steps) + " steps, and the most is "
                            + MAX_STEPS + "; split it into several benchmarks");
        }
        fields.throwIfAny();
    }

    /** Returns a planner for the spec that the run started with. */
    public static RunPlanner of(Control control) {
        return new RunPlanner(control.spec(), control.run().runId());
    }

    public JsonNode json() {
        return json;
    }

    public BenchmarkSpec spec() {
        return spec;
    }

    public List<Threshold> thresholds() {
        return thresholds;
    }

    /** Returns the thresholds that apply to each step, and not those that apply to a whole search. */
    public List<Threshold> stepThresholds() {
        return thresholds.stream().filter(rule -> !rule.metric().isCapacity()).toList();
    }

    public Step.@Nullable Price price() {
        return price;
    }

    public int combinations() {
        return (int) sweep.size();
    }

    public Map<String, String> parameters(int combination) {
        return sweep.parameters(combination);
    }

    public int repeats() {
        return requireNonNullElse(spec.repeat(), 1);
    }

    public boolean isSearch() {
        return spec.search() != null;
    }

    /** Returns {@code search.workload}. */
    public @Nullable String searchedWorkload() {
        return spec.search() == null ? null : spec.search().workload();
    }

    public boolean isSweep() {
        return spec.sweep() != null;
    }

    /** Returns true if any step has a disruption. */
    public boolean disrupts() {
        return sweptSpecs().anyMatch(swept -> swept.disruptions() != null);
    }

    /** Returns the spec of each combination. */
    Stream<BenchmarkSpec> sweptSpecs() {
        return IntStream.range(0, combinations()).mapToObj(sweep::spec);
    }

    public boolean hasSteps() {
        return isSearch() || isSweep() || repeats() > 1;
    }

    /** Checks every combination, and returns the settings of the whole run. Throws {@link InvalidSpecException}. */
    public RunPlan plan(long token) {
        FieldParser fields = new FieldParser();
        Connection connection = ConnectionPlanner.plan(spec.kafka(), fields);
        int workers = StepPlanner.workers(spec);
        Duration startTimeout = fields.duration(
                "workers.startTimeout",
                Sections.orEmpty(spec.workers(), WorkersSpec.class).startTimeout(),
                Duration.ofMinutes(5),
                Duration.ofSeconds(5),
                Duration.ofDays(1));
        WorkerMemory.checkQuantities(spec, fields);
        MonitoringSpec monitoring = MonitoringPlanner.plan(spec, fields);
        DisruptionSupport.checkSelector(spec.kafka().brokerPods(), fields);
        List<WorkingPlan> steps = new ArrayList<>();
        for (int combination = 0; combination < combinations(); combination++) {
            BenchmarkSpec swept = sweep.spec(combination);
            steps.add(new StepPlanner(swept, fields)
                    .plan(runId, combination, isSearch() ? search(swept, fields).minRate() : null));
            fields.throwIfAny();
        }
        RunChecks checks = new RunChecks(steps, connection, workers);
        checks.checkWorkloads(isSearch(), fields);
        checks.checkThresholds(thresholds, spec, disrupts(), fields);
        for (int combination = 0; combination < combinations(); combination++) {
            Double maxRate = isSearch() ? search(combination).maxRate() : null;
            new PlannedLoad(
                            isSearch() ? step(0, combination, maxRate).plan() : steps.get(combination),
                            maxRate,
                            Step.name(parameters(combination)))
                    .check(thresholds, fields);
        }
        RegistrySpec registry = RegistryPlanner.plan(steps, connection, fields);
        fields.throwIfAny();
        MemoryEstimate memory = steps.stream()
                .map(step -> MemoryEstimate.of(step, workers, connection, isSearch()))
                .reduce(MemoryEstimate::max)
                .orElseThrow();
        return new RunPlan(
                runId,
                token,
                workers,
                startTimeout,
                memory.heapBytes(),
                memory.directBytes(),
                checks.recordConfigMaps(),
                connection.withRegistry(registry),
                checks.clientConfigs(),
                monitoring,
                disrupts() ? spec.kafka().brokerPods() : null,
                checks.sourceSecrets(),
                memory.spareHeapBytes() == 0 ? null : memory.spareHeapBytes(),
                steps.stream().flatMap(step -> step.workloads().stream()).allMatch(Workload::isFlatOut) ? true : null);
    }

    /** Returns the warnings about a valid plan, keeping the first one for each reason. */
    public List<Notice> warnings(RunPlan plan) {
        Map<String, Notice> warnings = new LinkedHashMap<>();
        WorkerMemory.warning(plan, spec).ifPresent(warning -> warnings.put(warning.reason(), warning));
        for (int combination = 0; combination < combinations(); combination++) {
            WorkingPlan step = step(
                            0, combination, isSearch() ? search(combination).maxRate() : null)
                    .plan();
            Stream.concat(
                            step.workloads().stream().flatMap(each -> warnings(each, plan.connection())),
                            UnusedFields.warning(sweep.spec(combination), step).stream())
                    .forEach(warning -> warnings.putIfAbsent(warning.reason(), warning));
        }
        return List.copyOf(warnings.values());
    }

    private Stream<Notice> warnings(Workload workload, Connection connection) {
        return Stream.concat(
                        new Feasibility(workload, connection).warning().stream(),
                        ClientWaits.warnings(workload, connection, thresholds()))
                .map(warning -> new Notice(warning.reason(), workload.about(warning.message())));
    }

    /** Returns the step that follows the finished ones, or empty once the run is complete. */
    public Optional<Step> next(List<Control.FinishedStep> finished) {
        int index = finished.size();
        if (!isSearch()) {
            return index == combinations() * repeats()
                    ? Optional.empty()
                    : Optional.of(step(index, index / repeats(), null));
        }
        for (int combination = index == 0 ? 0 : finished.get(index - 1).combination();
                combination < combinations();
                combination++) {
            OptionalDouble rate = search(combination).next(trials(finished, combination));
            if (rate.isPresent()) {
                return Optional.of(step(index, combination, rate.getAsDouble()));
            }
        }
        return Optional.empty();
    }

    public Step step(int index, int combination, @Nullable Double searchRate) {
        FieldParser fields = new FieldParser();
        WorkingPlan plan = new StepPlanner(sweep.spec(combination), fields).plan(runId, index, searchRate);
        fields.throwIfAny();
        return new Step(
                plan,
                combination,
                stepParameters(index, combination, searchRate),
                searchRate,
                searchedWorkload(),
                stepThresholds(),
                price,
                !isSearch() && index == combinations() * repeats() - 1);
    }

    public Map<String, String> stepParameters(int index, int combination, @Nullable Double searchRate) {
        Map<String, String> parameters = sweep.parameters(combination);
        if (searchRate != null) {
            parameters.put(
                    (searchedWorkload() == null ? "" : "workloads." + searchedWorkload() + ".") + "producers.rate",
                    Decimals.exact(searchRate).replace(",", ""));
        }
        if (repeats() > 1) {
            parameters.put("repeat", Integer.toString(index % repeats() + 1));
        }
        return parameters;
    }

    public CapacitySearch search(int combination) {
        return search(sweep.spec(combination), new FieldParser());
    }

    public static List<CapacitySearch.Trial> trials(List<Control.FinishedStep> finished, int combination) {
        return finished.stream()
                .filter(step -> step.combination() == combination)
                .map(step -> new CapacitySearch.Trial(
                        requireNonNull(step.rate()),
                        step.phase() == Phase.Passed,
                        step.achievedRate(),
                        Boolean.TRUE.equals(step.throttled())))
                .toList();
    }

    private static CapacitySearch search(BenchmarkSpec swept, FieldParser fields) {
        SearchSpec search = requireNonNull(swept.search());
        RecordPlan records = new StepPlanner(swept, fields).searchedRecords();
        double min = fields.fixedRate("search.minRate", search.minRate(), TimelinePlanner.DEFAULT_RATE, records);
        double max = fields.fixedRate("search.maxRate", search.maxRate(), 2 * min, records);
        if (max <= min) {
            fields.refuse(
                    "search.maxRate",
                    search.maxRate(),
                    "must be above minRate, " + Decimals.exact(min) + " records per second");
        }
        return new CapacitySearch(min, max, requireNonNullElse(search.precisionPercent(), 5) / 100.0);
    }

    private static Step.@Nullable Price price(@Nullable CostSpec cost, FieldParser fields) {
        if (cost == null) {
            return null;
        }
        String text = cost.perHour().strip();
        if (!text.matches(Decimals.PATTERN) || Decimals.parse(text).signum() == 0) {
            fields.refuse("cost.perHour", text, "must be a number above 0, such as 0.60");
            return null;
        }
        return new Step.Price(Decimals.parse(text).doubleValue(), cost.currency());
    }
}
