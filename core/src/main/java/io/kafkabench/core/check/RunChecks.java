package io.kafkabench.core.check;

import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.ConnectionPlan;
import io.kafkabench.protocol.plan.ResourceEstimate;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Refuses a step that is too large or cannot work, and a threshold that no step could measure. */
public record RunChecks(List<Planned> steps, int workers) {
    private static final int MAX_CLIENTS_PER_WORKER = 256;
    private static final int MAX_PORTS_PER_WORKER = 24_000;

    /** Holds one candidate's step. {@code lacking} are the requirements of metrics that its spec does not meet. */
    public record Planned(StepPlan plan, Connection connection, Set<Metric.Requirement> lacking) {}

    public void checkWorkloads(FieldParser fields) {
        for (Planned step : steps) {
            for (Workload workload : step.plan().workloads()) {
                checkSize(workload, fields.in(workload));
                new Feasibility(workload, step.connection()).check(fields.in(workload));
            }
            checkTotals(step.plan(), fields);
            checkBytes(step.plan(), fields);
            checkConnections(step.plan(), fields);
            fields.throwIfAny();
        }
    }

    private void checkSize(Workload workload, FieldParser fields) {
        long consumers = workload.consumers().count();
        ResourceEstimate estimate = new ResourceEstimate(workload, workers);
        if (consumers > Bounds.CLIENTS) {
            fields.refuse(
                    "consumers.perGroup",
                    workload.consumers().perGroup(),
                    "makes " + consumers + " consumers in all, and the most is " + Bounds.CLIENTS);
        } else if (workload.topics().owned()) {
            estimate.tooLarge(estimate.partitions())
                    .ifPresent(why ->
                            fields.refuse("topic.partitions", workload.topics().partitions(), "is too many: " + why));
        }
    }

    private static void checkBytes(StepPlan step, FieldParser fields) {
        double certain = step.workloads().stream()
                .mapToDouble(each -> new ResourceEstimate(each, 1).certainBytes())
                .sum();
        double limit = step.workloads().stream().mapToDouble(Workload::maxBytes).sum();
        if (certain > limit) {
            fields.refuse(
                    "limits.maxBytes",
                    ByteSizes.brief(limit),
                    "is less than the " + ByteSizes.brief(certain) + " that "
                            + (step.workloads().stream().anyMatch(Workload::searched)
                                    ? "a step at minRate"
                                    : "this plan")
                            + " would write; raise it, or lower the rate, the duration or the record size");
        }
    }

    /** A closed connection keeps its port for a minute, and Linux has about 28,000 ports for each broker. */
    private void checkConnections(StepPlan step, FieldParser fields) {
        ConnectionPlan connections = step.connections();
        long needed =
                (connections.open() + 60L * connections.perSecond() + MAX_PORTS_PER_WORKER - 1) / MAX_PORTS_PER_WORKER;
        if (needed > workers) {
            fields.refuse(
                    "workers.count",
                    workers,
                    "is too few for these connections. A worker has " + Decimals.count(MAX_PORTS_PER_WORKER)
                            + " ports for them, and a closed one keeps its port for a minute. Use " + needed
                            + " workers or more");
        }
        if (connections.hasAny()
                && step.workloads().stream()
                        .anyMatch(each -> !(each.end() instanceof WindowEnd.Timed)
                                || !each.timeline()
                                        .window()
                                        .equals(step.timeline().window()))) {
            fields.refuse(
                    "connections",
                    null,
                    "need every workload to run for the whole window. Leave out backlog, counts of records, and the workloads' own startAfter and duration");
        }
    }

    private void checkTotals(StepPlan step, FieldParser fields) {
        long clients = 0;
        long partitions = 0;
        long positions = 0;
        for (Workload each : step.workloads()) {
            ResourceEstimate estimate = new ResourceEstimate(each, workers);
            int own = step.writerOf(each).topics().owned()
                    ? new ResourceEstimate(step.writerOf(each), workers).partitions()
                    : 0;
            clients += estimate.producersPerWorker() + estimate.consumersPerWorker();
            partitions += own;
            positions += estimate.consumersPerWorker() * estimate.perConsumer(own);
        }
        if (clients > MAX_CLIENTS_PER_WORKER) {
            fields.refuse(
                    "workers.count",
                    workers,
                    "puts " + clients + " clients on one worker, and the most is " + MAX_CLIENTS_PER_WORKER
                            + "; use more workers");
        }
        if (step.workloads().size() > 1 && positions > ResourceEstimate.MAX_POSITIONS_PER_WORKER) {
            fields.refuse(
                    "workers.count",
                    workers,
                    "makes one worker's consumers read " + Decimals.count(positions)
                            + " partitions between them, and the most is "
                            + Decimals.count(ResourceEstimate.MAX_POSITIONS_PER_WORKER) + "; use more workers");
        }
        if (step.workloads().size() > 1 && partitions > Bounds.PARTITIONS) {
            fields.refuse(
                    "workloads",
                    null,
                    "use " + Decimals.count(partitions) + " partitions in all, and the most is "
                            + Decimals.count(Bounds.PARTITIONS));
        }
    }

    /** Returns why no step of the run can measure a metric, or empty if one can. */
    public Optional<String> whyNeverMeasured(Measure measure) {
        return steps.stream()
                .flatMap(step -> whyUnknown(measure, step.plan()).stream())
                .findFirst()
                .or(() -> {
                    Stream<Optional<String>> reasons = steps.stream()
                            .flatMap(step -> step.plan().workloads().stream()
                                    .filter(measure::isAbout)
                                    .map(each -> {
                                        Set<Metric.Requirement> lacking = Measurability.unmetRequirements(
                                                each,
                                                ClientConfig.of(each.producers().config(), step.connection())
                                                        .acks(),
                                                Feasibility.compacted(each));
                                        lacking.addAll(step.lacking());
                                        return measure.metric().whyAbsent(lacking);
                                    }));
                    return reasons.reduce((first, next) -> next.isEmpty() ? next : first)
                            .orElseThrow()
                            .map(why -> "could never hold: " + why);
                });
    }

    private static Optional<String> whyUnknown(Measure measure, StepPlan step) {
        List<Workload> named =
                step.workloads().stream().filter(measure::isAbout).toList();
        if (named.isEmpty()) {
            return Optional.of("names the workload " + measure.workload() + ", which is not in spec.workloads");
        } else if (named.size() > 1 && measure.metric().scope() == Metric.Scope.Workload) {
            return Optional.of("is measured only for each workload. Put workloads.NAME. before it");
        } else if (measure.phase() != null
                && (measure.workload() == null ? step.timeline() : named.get(0).timeline())
                        .spans().stream().noneMatch(span -> span.name().equals(measure.phase()))) {
            return Optional.of("names the phase " + measure.phase() + ", which is not in "
                    + (measure.workload() == null ? "spec.phases" : "that workload"));
        }
        return Optional.empty();
    }
}
