package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.merge.StepMeasurement;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Holds one workload's measurement, and reads from it the facts that the verdict, the bottleneck and the warnings share.
 *
 * @param overlapping the workloads that ran at the same time, itself included. They share the workers and any quota.
 */
record WorkloadEvidence(Workload workload, Measurement measured, List<Measurement> overlapping) {
    /** Lag counts as having grown if it ended above this share of the records, or at all while the consumers had no time to spare. */
    private static final double LAG_SHARE = 0.05;

    private static final int LAG_RECORDS = 20;

    /** A producer that cannot keep up can cause these send failures by itself. */
    private static final Set<String> TIMEOUTS = Set.of("Unanswered", "Timeout", "BufferExhausted");

    static WorkloadEvidence of(Workload workload, StepMeasurement whole) {
        return new WorkloadEvidence(
                workload,
                whole.of(workload),
                whole.plan().workloads().stream()
                        .filter(workload::overlaps)
                        .map(whole::of)
                        .toList());
    }

    Results results() {
        return measured.results();
    }

    double windowSeconds() {
        return Optional.ofNullable(results().window()).map(Window::seconds).orElse(0.0);
    }

    /** Returns how the load fell short, whatever the thresholds, or empty if it was carried. An Unlimited load always has a limit to find. */
    Optional<Symptom> notCarried() {
        Produce produce = results().produce();
        if (workload.end() instanceof WindowEnd.WhenRead) {
            return Optional.of(new Symptom(
                    this,
                    results().consume() == null || results().consume().records() == 0
                            ? "the consumers got no record"
                            : "the consumers read as fast as they could",
                    Side.Consumers,
                    new Shortfall.FlatOut(1)));
        } else if (produce != null && produce.targetRecordsPerSecond() == null) {
            return Optional.of(new Symptom(
                    this,
                    "the producers reached " + Decimals.brief(produce.recordsPerSecond()) + " records/s flat out",
                    paused() ? Side.Both : Side.Producers,
                    new Shortfall.FlatOut(1)));
        } else if (produce != null && producersBehind()) {
            Side side = paused() ? Side.Both : Side.Producers;
            return Optional.of(new Symptom(
                    this,
                    rateReached(),
                    side,
                    slowBy(
                            1 - produce.recordsPerSecond() / requireNonNull(produce.targetRecordsPerSecond()),
                            side,
                            OptionalInt.empty())));
        }
        return consumersBehind()
                ? Optional.of(new Symptom(this, "the consumers fell behind", Side.Consumers, behindBy((double)
                        Math.max(unread(), finalLag()))))
                : Optional.empty();
    }

    /** The producers must have a target rate. */
    String rateReached() {
        Produce produce = requireNonNull(results().produce());
        return "the producers reached " + Decimals.brief(produce.recordsPerSecond()) + " of "
                + Decimals.brief(requireNonNull(produce.targetRecordsPerSecond())) + " records/s";
    }

    boolean producersBehind() {
        Produce produce = results().produce();
        if (produce == null) {
            return false;
        }
        Double target = produce.targetRecordsPerSecond();
        if (target == null || produce.rateRatio() != null) {
            return requireNonNullElse(produce.rateRatio(), 0.0) < DefaultThresholds.RATE_REACHED;
        }
        // Under backpressure the records on their way at the window's edges are not allowed for, so this is looser.
        return (target * 0.97 - produce.recordsPerSecond()) * windowSeconds() > 1;
    }

    boolean consumersBehind() {
        long records = results().produce() == null ? 0 : results().produce().records();
        return workload.end() instanceof WindowEnd.WhenRead
                || paused()
                || unread() > 0
                || finalLag() > Math.max(LAG_RECORDS, records * (processingShare() >= 0.95 ? 0 : LAG_SHARE));
    }

    /** Describes a throughput that was too low by this share. A load that kept to its rate could not have been faster. */
    Shortfall slowBy(double share, Side side, OptionalInt phase) {
        Produce produce = results().produce();
        Optional<StepResult.PhaseResult> named =
                phase.stream().mapToObj(measured.phases()::get).findFirst();
        if (refusedSends()) {
            return new Shortfall.NotSpeed();
        }
        if (produce == null
                || produce.targetRecordsPerSecond() == null
                || (side.has(Side.Consumers) && workload.end() instanceof WindowEnd.WhenRead)) {
            return new Shortfall.FlatOut(share);
        }
        boolean behind = named.isPresent()
                || produce.recordsPerSecond() < produce.targetRecordsPerSecond() * DefaultThresholds.RATE_REACHED
                || produce.unsent() + produce.failed() > 0
                || (side.has(Side.Consumers) && finalLag() > 0);
        return behind
                ? new Shortfall.Behind(1000
                        * share
                        * named.map(StepResult.PhaseResult::seconds).orElse(windowSeconds()))
                : new Shortfall.NotSpeed();
    }

    /** Describes this many records as the time in which the producers were to write them. */
    Shortfall behindBy(double records) {
        Produce produce = results().produce();
        double rate =
                produce == null ? 0 : requireNonNullElse(produce.targetRecordsPerSecond(), produce.recordsPerSecond());
        return new Shortfall.Behind(rate == 0 ? Double.POSITIVE_INFINITY : 1000 * records / rate);
    }

    /** A window with a single phase has no results by phase. */
    OptionalInt phaseOf(Threshold rule) {
        return IntStream.range(0, measured.phases().size())
                .filter(index -> measured.phases().get(index).name().equals(rule.phase()))
                .findFirst();
    }

    boolean refusedSends() {
        return !TIMEOUTS.containsAll(measured.failures().keySet());
    }

    long unread() {
        return results().delivery() == null ? 0 : results().delivery().unread();
    }

    long finalLag() {
        return results().lag() == null ? 0 : results().lag().finalRecords();
    }

    boolean paused() {
        return results().backpressure() != null && results().backpressure().pauses() > 0;
    }

    Stream<GeneratorHealth> health() {
        return measured.workers().stream().flatMap(worker -> Stream.ofNullable(worker.generator()));
    }

    double bufferWaitShare() {
        return health().mapToDouble(GeneratorHealth::bufferWaitShare).max().orElse(0);
    }

    double longestPauseMs() {
        return (double) health().mapToLong(each -> requireNonNullElse(each.longestPauseMs(), 0L))
                .max()
                .orElse(0);
    }

    /** Returns the longest time for which a partition acknowledged nothing, less what the clients' own waiting can explain. */
    double kafkaStallMs() {
        return Optional.ofNullable(results().produce())
                .map(Produce::longestStallMs)
                .map(stall -> stall
                        - longestPauseMs()
                        - (double) producer().heldInProducer(workload).toMillis())
                .orElse(0.0);
    }

    /** The workloads log in as the same user, so a quota that throttles one of them is the others' too. */
    double throttleMs() {
        return overlapping.stream()
                .mapToDouble(WorkloadEvidence::throttleMs)
                .max()
                .orElse(0);
    }

    static double throttleMs(Measurement measured) {
        return measured.workers().stream()
                .flatMap(worker -> Stream.ofNullable(worker.generator()))
                .mapToDouble(GeneratorHealth::brokerThrottleMs)
                .max()
                .orElse(0);
    }

    ClientConfig producer() {
        return ClientConfig.effective(Optional.ofNullable(measured.environment())
                .map(Environment::producerSettings)
                .orElse(Map.of()));
    }

    ClientConfig consumer() {
        return ClientConfig.effective(Optional.ofNullable(measured.environment())
                .map(Environment::consumerSettings)
                .orElse(Map.of()));
    }

    Optional<Environment.ClusterShape> cluster() {
        return Optional.ofNullable(measured.environment()).map(Environment::cluster);
    }

    /** Returns the share of its time that a group's average consumer spent on {@code processingTime}, at the end of the window. */
    double processingShare() {
        List<Timeline.Span> spans = workload.timeline().spans();
        List<StepResult.PhaseResult> phases = measured.phases();
        Optional<Double> rate = phases.size() == spans.size()
                ? Optional.ofNullable(phases.get(phases.size() - 1).consume())
                        .map(StepResult.Throughput::recordsPerSecond)
                : Optional.ofNullable(results().consume()).map(Consume::recordsPerSecond);
        return rate.isEmpty()
                ? 0
                : rate.get()
                        / workload.consumers().groups()
                        * Durations.seconds(spans.get(spans.size() - 1).processingTime())
                        / activeConsumers();
    }

    int activeConsumers() {
        return !workload.reading().keepsOrder()
                ? workload.consumers().perGroup()
                : Math.max(
                        1,
                        Math.min(
                                workload.consumers().perGroup(),
                                measured.partitions().size()));
    }

    BrokerEvidence brokers() {
        return new BrokerEvidence(measured.brokers());
    }

    /** Returns true if one slow follower could make a single leader look slow, and nothing shows the time spent on followers. */
    boolean followerMayBeSlow(BrokerResult leader) {
        int replicas =
                cluster().map(Environment.ClusterShape::replicationFactor).orElse(0);
        boolean followsSeveral = replicas >= 3 && replicas == measured.brokers().size();
        return measured.acks().equals("all")
                && replicas != 1
                && !followsSeveral
                && !leader.metrics().containsKey("produceRemoteMs");
    }
}
