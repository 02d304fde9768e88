package io.kafkabench.core.plan;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.spec.FileSpec;
import io.kafkabench.api.units.Decimals;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks every workload of a run before the first starts, and collects what the workers need to know about them. */
record RunChecks(List<WorkingPlan> steps, Connection connection, int workers) {
    private static final int MAX_CLIENTS_PER_WORKER = 256;
    /** Settings beyond this size are not sent to the workers in advance, and are checked when their step starts. */
    private static final int MAX_CONFIG_CHARACTERS = 32 * 1024;

    void checkWorkloads(boolean search, FieldParser fields) {
        for (WorkingPlan step : steps) {
            for (Workload workload : step.workloads()) {
                new ResourceEstimate(workload, workers).check(fields.in(workload));
                new Feasibility(workload, connection).check(fields.in(workload));
                BatchEngineConfigs.check(workload, connection, fields.in(workload));
            }
            checkTotals(step, fields);
            ByteLimit.check(step, search, fields);
            fields.throwIfAny();
        }
    }

    private void checkTotals(WorkingPlan step, FieldParser fields) {
        long clients = step.workloads().stream()
                .map(each -> new ResourceEstimate(each, workers))
                .mapToLong(each -> each.producersPerWorker() + each.consumersPerWorker())
                .sum();
        long partitions = step.workloads().stream()
                .map(step::writerOf)
                .filter(each -> each.topics().owned())
                .mapToLong(each -> new ResourceEstimate(each, workers).partitions())
                .sum();
        if (clients > MAX_CLIENTS_PER_WORKER) {
            fields.refuse(
                    "workers.count",
                    workers,
                    "puts " + clients + " clients on one worker, and the most is " + MAX_CLIENTS_PER_WORKER
                            + "; use more workers");
        }
        long positions = step.workloads().stream()
                .filter(each -> step.writerOf(each).topics().owned())
                .mapToLong(each -> {
                    ResourceEstimate estimate = new ResourceEstimate(each, workers);
                    return estimate.consumersPerWorker()
                            * estimate.perConsumer(new ResourceEstimate(step.writerOf(each), workers).partitions());
                })
                .sum();
        if (step.workloads().size() > 1 && positions > ResourceEstimate.MAX_POSITIONS_PER_WORKER) {
            fields.refuse(
                    "workers.count",
                    workers,
                    "makes one worker's consumers read " + Decimals.exact((double) positions)
                            + " partitions between them, and the most is "
                            + Decimals.exact((double) ResourceEstimate.MAX_POSITIONS_PER_WORKER)
                            + "; use more workers");
        }
        if (step.workloads().size() > 1 && partitions > Bounds.PARTITIONS) {
            fields.refuse(
                    "workloads",
                    null,
                    "use " + Decimals.exact((double) partitions) + " partitions in all, and the most is "
                            + Decimals.exact(Bounds.PARTITIONS));
        }
    }

    /** Refuses a threshold only if no step of the run can measure its metric. */
    void checkThresholds(List<Threshold> thresholds, BenchmarkSpec spec, boolean disrupts, FieldParser fields) {
        for (int i = 0; i < thresholds.size(); i++) {
            String field = "thresholds[" + i + "]";
            Threshold rule = thresholds.get(i);
            whyUnknown(rule)
                    .or(() -> whyNeverMeasured(rule, spec, disrupts))
                    .ifPresent(why -> fields.refuse(field, rule.text(), why));
        }
        if (thresholds.stream().noneMatch(Threshold::onBaseline)) {
            fields.forbid(
                    "baseline",
                    spec.baseline(),
                    "has no effect without a threshold such as \"ackLatency.p99Ms <= baseline + 20%\"");
        }
    }

    private Optional<String> whyUnknown(Threshold rule) {
        for (WorkingPlan step : steps) {
            List<Workload> named = step.workloads().stream()
                    .filter(each -> rule.isAbout(each.name()))
                    .toList();
            if (named.isEmpty()) {
                return Optional.of("names the workload " + rule.workload() + ", which is not in spec.workloads");
            } else if (named.size() > 1 && rule.metric().path().startsWith("lag.drain")) {
                return Optional.of("is measured only for each workload. Put workloads.NAME. before it");
            } else if (rule.phase() != null
                    && (rule.workload() == null ? step.timeline() : named.get(0).timeline())
                            .spans().stream().noneMatch(span -> span.name().equals(rule.phase()))) {
                return Optional.of("names the phase " + rule.phase() + ", which is not in "
                        + (rule.workload() == null ? "spec.phases" : "that workload"));
            }
        }
        return Optional.empty();
    }

    private Optional<String> whyNeverMeasured(Threshold rule, BenchmarkSpec spec, boolean disrupts) {
        List<Optional<String>> reasons = workloads()
                .filter(each -> rule.isAbout(each.name()))
                .map(each -> rule.metric().whyAbsent(lacking(each, spec, disrupts)))
                .toList();
        return reasons.stream().allMatch(Optional::isPresent)
                ? reasons.get(0).map(why -> "could never hold: " + why)
                : Optional.empty();
    }

    private Stream<Workload> workloads() {
        return steps.stream().flatMap(step -> step.workloads().stream());
    }

    @Nullable
    List<String> sourceSecrets() {
        List<String> names = workloads()
                .flatMap(each -> Stream.concat(
                        ConnectionPlanner.ofSource(each).stream(), ConnectionPlanner.ofSample(each).stream()))
                .flatMap(source -> source.secretNames().stream())
                .distinct()
                .toList();
        return names.isEmpty() ? null : names;
    }

    NavigableSet<String> recordConfigMaps() {
        return workloads()
                .map(Workload::records)
                .flatMap(records -> Stream.concat(
                        Optional.ofNullable(records.file()).map(FileSpec::configMap).stream(),
                        Optional.ofNullable(records.avro())
                                .map(avro -> avro.spec().configMap())
                                .stream()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    RunPlan.ClientConfigs clientConfigs() {
        return new RunPlan.ClientConfigs(
                distinct(workload -> workload.producers().config()),
                distinct(workload -> workload.consumers().config()));
    }

    private List<Map<String, String>> distinct(Function<Workload, Map<String, String>> config) {
        AtomicInteger characters = new AtomicInteger();
        return workloads()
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
