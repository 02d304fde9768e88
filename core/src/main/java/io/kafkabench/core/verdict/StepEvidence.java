package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.plan.WindowEnd;
import io.kafkabench.core.plan.Workload;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/** Reads from a step's measurement the facts that the {@link BottleneckRules} ask about. */
record StepEvidence(Workload workload, Measurement measured, GeneratorAnalysis generator) {
    private static final double RATE_REACHED = 0.98;

    /** Lag counts as having grown if it ended above this share of the records, or at all while the consumers had no time to spare. */
    private static final double LAG_SHARE = 0.05;

    private static final int LAG_RECORDS = 20;

    /** Returns how the load fell short, or empty if it was carried. An Unlimited load always has a limit to find. */
    Optional<String> shortfall() {
        Produce produce = measured.results().produce();
        if (workload.end() instanceof WindowEnd.WhenRead) {
            return Optional.of("the consumers read as fast as they could");
        } else if (produce != null && produce.targetRecordsPerSecond() == null) {
            return Optional.of(
                    "the producers reached " + Decimals.brief(produce.recordsPerSecond()) + " records/s flat out");
        } else if (produce != null && producersBehind()) {
            return Optional.of("the producers reached " + Decimals.brief(produce.recordsPerSecond()) + " of "
                    + Decimals.brief(requireNonNull(produce.targetRecordsPerSecond())) + " records/s");
        }
        return consumersBehind() ? Optional.of("the consumers fell behind") : Optional.empty();
    }

    /** Records that are still on their way when the window closes were carried, if that is the usual latency of a short window. */
    boolean producersBehind() {
        Produce produce = measured.results().produce();
        Window window = measured.results().window();
        if (produce == null || window == null) {
            return false;
        }
        Double target = produce.targetRecordsPerSecond();
        return target == null
                || produce.failed() + produce.unsent() > 0
                || produce.recordsPerSecond() * window.seconds() < target * (window.seconds() * RATE_REACHED - 0.1) - 2;
    }

    boolean consumersBehind() {
        Results results = measured.results();
        long records = results.produce() == null ? 0 : results.produce().records();
        return workload.end() instanceof WindowEnd.WhenRead
                || paused()
                || (results.lag() != null
                        && results.lag().finalRecords()
                                > Math.max(LAG_RECORDS, records * (processingShare() >= 0.95 ? 0 : LAG_SHARE)));
    }

    boolean paused() {
        return measured.results().backpressure() != null
                && measured.results().backpressure().pauses() > 0;
    }

    /** Returns the share of its time that a group's average consumer spent on {@code processingTime}, at the end of the window. */
    double processingShare() {
        List<Timeline.Span> spans = workload.timeline().spans();
        List<StepResult.PhaseResult> phases = measured.phases();
        Optional<Double> rate = phases.size() == spans.size()
                ? Optional.ofNullable(phases.get(phases.size() - 1).consume())
                        .map(StepResult.Throughput::recordsPerSecond)
                : Optional.ofNullable(measured.results().consume()).map(Consume::recordsPerSecond);
        return rate.isEmpty()
                ? 0
                : rate.get()
                        / workload.consumers().groups()
                        * Durations.seconds(spans.get(spans.size() - 1).processingTime())
                        / activeConsumers();
    }

    int activeConsumers() {
        return !workload.keepsOrder()
                ? workload.consumers().perGroup()
                : Math.max(
                        1,
                        Math.min(
                                workload.consumers().perGroup(),
                                measured.partitions().size()));
    }

    /** Returns the broker with the highest value of a metric, if that value passes the test. */
    Optional<BrokerResult> highest(String metric, DoublePredicate test) {
        return having(metric)
                .max(Comparator.comparing(broker -> value(broker, metric)))
                .filter(broker -> test.test(value(broker, metric)));
    }

    Optional<BrokerResult> lowest(String metric, DoublePredicate test) {
        return having(metric)
                .min(Comparator.comparing(broker -> value(broker, metric)))
                .filter(broker -> test.test(value(broker, metric)));
    }

    Stream<BrokerResult> having(String metric) {
        return measured.brokers().stream().filter(broker -> broker.metrics().containsKey(metric));
    }

    /** Returns the highest value of a metric among the other brokers, or NaN, which passes no test, if there is none. */
    double highestOfOthers(BrokerResult broker, String metric) {
        return having(metric)
                .filter(other -> other.id() != broker.id())
                .mapToDouble(other -> value(other, metric))
                .max()
                .orElse(Double.NaN);
    }

    /** Returns NaN, which passes no test, for a metric that was not measured. */
    static double value(BrokerResult broker, String metric) {
        return broker.metrics().getOrDefault(metric, Double.NaN);
    }

    /** Returns true if one slow follower could make a single leader look slow, and nothing shows the time spent on followers. */
    boolean followerMayBeSlow(BrokerResult leader) {
        int replicas = Optional.ofNullable(measured.environment())
                .map(Environment::cluster)
                .map(Environment.ClusterShape::replicationFactor)
                .orElse(0);
        boolean followsSeveral = replicas >= 3 && replicas == measured.brokers().size();
        return measured.acks().equals("all")
                && replicas != 1
                && !followsSeveral
                && !leader.metrics().containsKey("produceRemoteMs");
    }

    boolean monitored() {
        return !measured.brokers().isEmpty()
                && having("bytesInPerSecond").count() == measured.brokers().size();
    }
}
