package io.kafkabench.core.verdict;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.check.Measurability;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.protocol.report.LagTracker;
import java.util.Optional;

/** Explains why a step has no value for a metric. */
final class AbsentMetrics {
    private AbsentMetrics() {}

    /** Returns empty if the step could have measured it, and the load did not get that far. */
    static Optional<String> whyNotMeasured(Metric metric, WorkloadEvidence step) {
        Measurement measured = step.measured();
        Results results = step.results();
        Optional<String> lacking = metric.whyAbsent(Measurability.unmetRequirements(
                step.workload(), measured.acks(), !measured.uncheckedTopics().isEmpty()));
        if (lacking.isPresent()) {
            return lacking;
        } else if (metric.path().startsWith("lag.drain") && results.lag() != null) {
            return LagTracker.fellBehind(
                            results.lag().peakRecords(),
                            results.produce() == null ? 0 : results.produce().recordsPerSecond())
                    ? Optional.empty()
                    : Optional.of(
                            "the consumers never fell behind, so there was no drain to time. Use a rule on lag.peakRecords");
        } else if (results.crossZone() == null
                && (metric.section().equals("crossZone")
                        || metric.path().matches("cost\\.(perMonth|crossZonePerMonth)"))) {
            return Optional.of(
                    "the traffic between zones is not known. Every broker needs a broker.rack, and the workers' zones must have the same names");
        } else if (metric.requires().contains(Metric.Requirement.Connections) && results.connections() == null) {
            return Optional.of("it needs spec.connections, and belongs to no single workload");
        } else if (metric.requires().contains(Metric.Requirement.Monitoring)) {
            return Optional.of(
                    measured.workerWarning(Reason.BrokerMetricsMissing).isPresent()
                            ? "the brokers' metrics are incomplete. See the warnings"
                            : metric.name().equals("requestHandlerIdle")
                                    ? "a node that is both broker and controller needs Kafka 4.2 for it and, with Strimzi's reporter, kafka_server_kafkarequesthandlerpool_brokerrequesthandleravgidlepercent.* in its allowList"
                                    : "not every broker's page has what it needs. The page on bottlenecks in the manual lists the sources");
        } else if (metric.requires().contains(Metric.Requirement.Disruptions)) {
            return !measured.disruptions().happened()
                    ? Optional.of("no broker was disrupted in this step")
                    : metric.name().equals("pausedSeconds") && step.unread() == 0
                            ? Optional.of(
                                    "no consumer was disrupted in this step, or too many partitions moved to follow each one")
                            : metric.name().equals("recoverySeconds") && new DisruptionOutcome(measured).levelUnknown()
                                    ? Optional.of(
                                            "the latency before the first disruption is not known. Raise its at, and use acknowledgements or consumers")
                                    : Optional.empty();
        }
        return metric.blame() == Metric.Blame.Latency
                ? Optional.empty()
                : Optional.of(
                        measured.workerWarnings().isEmpty()
                                ? "no worker reported a value for it"
                                : "this run could not measure it. See the warnings");
    }
}
