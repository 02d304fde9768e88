package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.api.spec.MonitoringSpec;
import io.kafkabench.api.spec.SaslSpec;
import io.kafkabench.api.spec.WorkersSpec;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.check.ClientWaits;
import io.kafkabench.core.check.ConnectionRules;
import io.kafkabench.core.check.Feasibility;
import io.kafkabench.core.check.PlannedLoad;
import io.kafkabench.core.check.RunChecks;
import io.kafkabench.core.check.UnusedFields;
import io.kafkabench.core.memory.MemoryEstimate;
import io.kafkabench.core.memory.WorkerMemory;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.core.spec.Variant;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Target;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.plan.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks every candidate of a run before the first starts, and works out what holds for all its steps. */
record RunSetup(RunPlanner planner) {
    /** Settings beyond this size are not sent to the workers in advance, and are checked when their step starts. */
    private static final int MAX_CONFIG_CHARACTERS = 32 * 1024;

    RunPlan plan(String runId, long token) {
        BenchmarkSpec spec = planner.spec();
        FieldParser fields = new FieldParser();
        WorkersSpec pods = Sections.orEmpty(spec.workers(), WorkersSpec.class);
        int workers = StepPlanner.workers(spec);
        Duration startTimeout = fields.duration(
                "workers.startTimeout",
                pods.startTimeout(),
                Duration.ofMinutes(5),
                Duration.ofSeconds(5),
                Duration.ofDays(1));
        WorkerMemory.checkQuantities(spec, fields);
        List<RunChecks.Planned> steps = new ArrayList<>();
        List<Target> targets = new ArrayList<>();
        for (Variant variant : Variant.of(planner.json())) {
            List<Candidate> own = planner.candidates().stream()
                    .filter(each -> each.variant().index() == variant.index())
                    .toList();
            own.forEach(Candidate::spec);
            targets.add(variant.check(() -> target(own, steps, fields)));
        }
        checkThresholds(new RunChecks(steps, workers), fields);
        if (spec.search() != null) {
            fields.forbid(
                    "rerunOn",
                    spec.rerunOn(),
                    "cannot go with a search, which would overload the cluster unasked. Use a fixed rate, or change spec.rerun when you want a search");
        } else if (planner.settleTimeout().isZero()) {
            fields.forbid(
                    "rerunOn", spec.rerunOn(), "needs kafka.strimzi or kafka.brokerPods, by which a change is seen");
        }
        if (targets.stream()
                        .flatMap(each -> Stream.ofNullable(each.connection().sasl()))
                        .map(SaslSpec::krb5ConfSecret)
                        .filter(Objects::nonNull)
                        .distinct()
                        .count()
                > 1) {
            fields.refuse(
                    "variants",
                    null,
                    "have different krb5ConfSecrets, and a worker can use only one. List every realm in one krb5.conf");
        }
        fields.throwIfAny();
        List<Workload> workloads =
                steps.stream().flatMap(step -> step.plan().workloads().stream()).toList();
        return new RunPlan(
                runId,
                token,
                workers,
                startTimeout,
                targets,
                steps.stream()
                        .map(step -> MemoryEstimate.of(step.plan(), workers, step.connection()))
                        .reduce(RunPlan.Memory::max)
                        .orElseThrow(),
                secrets(targets, workloads),
                configMaps(workloads),
                new RunPlan.ClientConfigs(
                        distinct(workloads, each -> each.producers().config()),
                        distinct(workloads, each -> each.consumers().config())),
                requireNonNullElse(pods.serviceAccountName(), ""));
    }

    /** Checks the candidates of one variant, adds their steps to {@code all}, and returns their cluster. */
    private Target target(List<Candidate> candidates, List<RunChecks.Planned> all, FieldParser fields) {
        BenchmarkSpec spec = candidates.get(0).spec();
        ConnectionRules.check(spec.kafka(), fields);
        DisruptionSupport.checkSelector(spec.kafka().brokerPods(), fields);
        Price.of(spec.cost(), fields);
        MonitoringSpec monitoring = MonitoringPlanner.plan(spec, fields);
        Connection connection = Connection.of(spec.kafka());
        List<RunChecks.Planned> steps = candidates.stream()
                .flatMap(each -> planner.trialsToCheck(each, fields).stream()
                        .map(trial -> planner.planned(trial, connection, fields)))
                .toList();
        new RunChecks(steps, StepPlanner.workers(spec)).checkWorkloads(fields);
        all.addAll(steps);
        Target target = new Target(
                candidates.get(0).variant().name(),
                connection.withRegistry(RegistryPlanner.plan(
                        steps.stream().map(RunChecks.Planned::plan).toList(), connection, fields)),
                monitoring,
                spec.kafka().brokerPods(),
                ConnectionRules.settleTimeout(spec.kafka(), fields));
        fields.throwIfAny();
        return target;
    }

    private void checkThresholds(RunChecks checks, FieldParser fields) {
        List<Threshold> thresholds = planner.thresholds();
        for (int i = 0; i < thresholds.size(); i++) {
            String field = "thresholds[" + i + "]";
            Threshold rule = thresholds.get(i);
            checks.whyNeverMeasured(rule.measure()).ifPresent(why -> fields.refuse(field, rule.text(), why));
        }
        planner.comparisons()
                .goal()
                .ifPresent(goal -> checks.steps().stream()
                        .flatMap(step -> new RunChecks(List.of(step), checks.workers())
                                .whyNeverMeasured(goal.measure()).stream())
                        .findFirst()
                        .ifPresent(why -> fields.refuse(
                                "choose." + goal.word(),
                                goal.measure().path(),
                                why.replace("could never hold", "is not measured for every candidate"))));
        if (checks.steps().stream()
                        .map(RunChecks.Planned::plan)
                        .anyMatch(step -> step.connections().hasAny()
                                && !step.disruptions().isEmpty())
                && planner.stepThresholds().stream()
                        .noneMatch(rule ->
                                rule.phase() == null && rule.metric().path().equals("connections.failed"))) {
            fields.refuse(
                    "connections",
                    null,
                    "are certain to fail while a broker is disrupted. Say how many may, with a fixed threshold on connections.failed");
        }
        if (thresholds.stream().noneMatch(Threshold::onBaseline)) {
            fields.forbid(
                    "baseline",
                    planner.spec().baseline(),
                    "has no effect without a threshold such as \"ackLatency.p99Ms <= baseline + 20%\"");
        }
        planner.previews()
                .forEach(step -> new PlannedLoad(
                                step.plan(),
                                step.trial().rate(),
                                step.candidate().name())
                        .check(thresholds, fields));
    }

    static Set<Metric.Requirement> lacking(BenchmarkSpec spec, StepPlan plan, Trial trial) {
        Map<Metric.Requirement, Boolean> met = new EnumMap<>(Map.of(
                Metric.Requirement.Monitoring,
                MonitoringPlanner.mayScrape(spec),
                Metric.Requirement.Disruptions,
                plan.hasDisruptions(),
                Metric.Requirement.BrokerDisruptions,
                !plan.disruptions().isEmpty(),
                Metric.Requirement.ConsumerDisruptions,
                !plan.consumerDisruptions().isEmpty(),
                Metric.Requirement.Connections,
                plan.connections().hasAny(),
                Metric.Requirement.NewConnections,
                plan.connections().perSecond() > 0,
                Metric.Requirement.FieldSearch,
                trial.value() != null,
                Metric.Requirement.Search,
                trial.rate() != null));
        met.put(Metric.Requirement.Cost, spec.cost() != null);
        met.put(
                Metric.Requirement.StoragePrice,
                spec.cost() != null && spec.cost().perGiBMonth() != null);
        met.put(
                Metric.Requirement.TrafficPrice,
                spec.cost() != null && spec.cost().crossZonePerGiB() != null);
        return met.keySet().stream()
                .filter(each -> !met.getOrDefault(each, false))
                .collect(Collectors.toSet());
    }

    /** Returns the warnings about a valid plan, keeping the first one for each reason. */
    List<Notice> warnings(RunPlan plan) {
        Map<Reason, Notice> warnings = new LinkedHashMap<>();
        Stream.concat(
                        WorkerMemory.warning(plan, planner.spec()).stream(),
                        planner.previews().stream()
                                .flatMap(step -> Stream.concat(
                                        step.plan().workloads().stream()
                                                .flatMap(each -> warnings(
                                                        each,
                                                        plan.targets()
                                                                .get(step.plan().target())
                                                                .connection())),
                                        UnusedFields.warning(step.candidate().spec(), step.plan()).stream())))
                .forEach(warning -> warnings.putIfAbsent(warning.reason(), warning.notice()));
        return List.copyOf(warnings.values());
    }

    private Stream<Finding> warnings(Workload workload, Connection connection) {
        return Stream.concat(
                        new Feasibility(workload, connection).warning().stream(),
                        ClientWaits.warnings(workload, connection, planner.thresholds()))
                .map(warning -> warning.about(workload));
    }

    private static NavigableSet<String> secrets(List<Target> targets, List<Workload> workloads) {
        return Stream.concat(
                        targets.stream().map(Target::secretNames),
                        workloads.stream()
                                .flatMap(each -> Stream.concat(
                                        each.sourceConnection().stream(), each.sampleConnection().stream()))
                                .map(Connection::secretNames))
                .flatMap(Set::stream)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static NavigableSet<String> configMaps(List<Workload> workloads) {
        return workloads.stream()
                .map(Workload::records)
                .flatMap(records -> Stream.concat(
                        Optional.ofNullable(records.file()).map(FileSpec::configMap).stream(),
                        Optional.ofNullable(records.avro())
                                .map(avro -> avro.spec().configMap())
                                .stream()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static List<Map<String, String>> distinct(
            List<Workload> workloads, Function<Workload, Map<String, String>> config) {
        AtomicInteger characters = new AtomicInteger();
        return workloads.stream()
                .map(config)
                .distinct()
                .takeWhile(each -> characters.addAndGet(each.toString().length()) <= MAX_CONFIG_CHARACTERS)
                .toList();
    }
}
