package io.kafkabench.core.plan;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.Connection;
import io.kafkabench.protocol.RunPlan;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Checks every workload of a run before the first starts, and collects what the workers need to know about them. */
record RunChecks(List<Workload> workloads, Connection connection, int workers) {
    /** Settings beyond this size are not sent to the workers in advance, and are checked when their step starts. */
    private static final int MAX_CONFIG_CHARACTERS = 32 * 1024;

    void checkWorkloads(boolean search, FieldParser fields) {
        for (Workload workload : workloads) {
            new ResourceEstimate(workload, workers).check(search, fields);
            new Feasibility(workload, connection).check(fields);
            BatchEngineConfigs.check(workload, connection, fields);
            fields.throwIfAny();
        }
    }

    /** Refuses a threshold only if no step of the run can measure its metric. */
    void checkThresholds(List<Threshold> thresholds, BenchmarkSpec spec, boolean disrupts, FieldParser fields) {
        List<Set<Metric.Requirement>> lacking = workloads.stream()
                .map(workload -> lacking(workload, spec, disrupts))
                .toList();
        for (int i = 0; i < thresholds.size(); i++) {
            Threshold rule = thresholds.get(i);
            if (rule.phase() != null
                    && !workloads.stream()
                            .allMatch(workload -> workload.timeline().spans().stream()
                                    .anyMatch(span -> span.name().equals(rule.phase())))) {
                fields.refuse(
                        "thresholds[" + i + "]",
                        rule.text(),
                        "names the phase " + rule.phase() + ", which is not in spec.phases");
            }
            List<Optional<String>> reasons =
                    lacking.stream().map(rule.metric()::whyAbsent).toList();
            if (reasons.stream().allMatch(Optional::isPresent)) {
                fields.refuse(
                        "thresholds[" + i + "]",
                        rule.text(),
                        "could never hold: " + reasons.get(0).orElseThrow());
            }
        }
        if (thresholds.stream().noneMatch(Threshold::onBaseline)) {
            fields.forbid(
                    "baseline",
                    spec.baseline(),
                    "has no effect without a threshold such as \"ackLatency.p99Ms <= baseline + 20%\"");
        }
    }

    NavigableSet<String> recordConfigMaps() {
        return workloads.stream()
                .flatMap(workload -> Optional.ofNullable(workload.records().file()).map(FileSpec::configMap).stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    RunPlan.ClientConfigs clientConfigs() {
        return new RunPlan.ClientConfigs(
                distinct(workload -> workload.producers().config()),
                distinct(workload -> workload.consumers().config()));
    }

    private List<Map<String, String>> distinct(Function<Workload, Map<String, String>> config) {
        AtomicInteger characters = new AtomicInteger();
        return workloads.stream()
                .map(config)
                .distinct()
                .takeWhile(each -> characters.addAndGet(each.toString().length()) <= MAX_CONFIG_CHARACTERS)
                .toList();
    }

    private Set<Metric.Requirement> lacking(Workload workload, BenchmarkSpec spec, boolean disrupts) {
        Set<Metric.Requirement> lacking = Measurability.unmetRequirements(
                workload,
                ClientConfig.of(workload.producers().config(), connection).acks(),
                Feasibility.compacted(workload));
        if (!MonitoringPlanner.mayScrape(spec)) {
            lacking.add(Metric.Requirement.Monitoring);
        }
        if (!disrupts) {
            lacking.add(Metric.Requirement.Disruptions);
        }
        if (spec.cost() == null) {
            lacking.add(Metric.Requirement.Cost);
        }
        if (spec.search() == null) {
            lacking.add(Metric.Requirement.Search);
        }
        return lacking;
    }
}
