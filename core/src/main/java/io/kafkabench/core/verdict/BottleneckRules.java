package io.kafkabench.core.verdict;

import static io.kafkabench.core.verdict.BrokerEvidence.value;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.protocol.report.BrokerMetricNames;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Holds the evidence that each kind of bottleneck needs. docs/bottlenecks.md shows this table, and a test keeps the two alike. */
final class BottleneckRules {
    static final String MORE_QUOTA = "Raise the quota of this user or client ID, or lower the rate";
    static final String MORE_BUFFER = "Raise buffer.memory in producers.config";

    /** Holds what a rule found. {@code evidence} gives the numbers. */
    record Sign(@Nullable Integer broker, String evidence) {}

    record Rule(BottleneckKind kind, String condition, String advice, Function<Symptom, Optional<Sign>> test) {}

    record Match(BottleneckKind kind, @Nullable Integer broker, String evidence, String advice) {}

    /** A cause comes before its symptoms: a broker that is short of CPU also has busy threads, and is slow. */
    static final List<Rule> ALL = List.of(
            new Rule(
                    BottleneckKind.ConnectionLimit,
                    "A threshold on `connections` was missed, and a broker closed new connections at once or stopped accepting them. Or it took them too slowly, while 99% of the records were acknowledged within 500 ms.",
                    "Raise the brokers' max.connections, max.connections.per.ip or max.connection.creation.rate, or make fewer connections",
                    BottleneckRules::connectionLimit),
            new Rule(
                    BottleneckKind.Quota,
                    "A broker throttled the clients for 50 ms or more.",
                    MORE_QUOTA,
                    symptom -> quota(symptom.workload())),
            new Rule(
                    BottleneckKind.HotPartition,
                    "One partition took over 2.5 times the mean load of its topic, and either held 80% of the lag or was led by the slow broker.",
                    "Spread the keys more evenly. More partitions or consumers will not help",
                    symptom -> hotPartition(symptom.workload())),
            new Rule(
                    BottleneckKind.ClientSetting,
                    "A latency was too high, and a wait that a client's settings ask for explains that: `linger.ms`, or `fetch.max.wait.ms` with `fetch.min.bytes` or `share.acquire.mode`.",
                    "Lower that wait, or allow for it in the threshold",
                    ClientSettingRules::waits),
            new Rule(
                    BottleneckKind.Consumers,
                    "The consumers fell behind, and spent 85% of their time on `processingTime`.",
                    "Raise consumers.perGroup, with at least as many partitions, or process faster",
                    symptom -> consumers(symptom.workload())
                            .filter(sign -> symptom.side().has(Side.Consumers))),
            new Rule(
                    BottleneckKind.ShareLocks,
                    "A share group fell behind with idle members, and its members can ask for more of a partition's records than the broker locks at a time.",
                    "Lower max.poll.records, add partitions, or raise the brokers' group.share.partition.max.record.locks",
                    ClientSettingRules::shareLocks),
            new Rule(
                    BottleneckKind.ProducerBuffer,
                    "A producer waited for buffer space 10% of the time, and either its settings explain that or acknowledgements took under 50 ms.",
                    MORE_BUFFER,
                    symptom -> producerBuffer(symptom.workload())),
            new Rule(
                    BottleneckKind.BrokerCpu,
                    "A broker was throttled in 50% of its CPU periods, used 90% of its cores, or used half of a node that was 95% busy.",
                    "Give the broker more CPU, add brokers, or send larger batches",
                    symptom -> brokerCpu(symptom.workload())),
            new Rule(
                    BottleneckKind.Disk,
                    "A disk was 90% busy, and either I/O wait was 10% or appends took 20 ms.",
                    "Use faster or more disks, add brokers, or compress",
                    symptom -> disk(symptom.workload())),
            new Rule(
                    BottleneckKind.Network,
                    "A network interface ran at 85% of its speed.",
                    "Use a faster network, add brokers, or compress",
                    symptom -> network(symptom.workload())),
            new Rule(
                    BottleneckKind.RequestHandlers,
                    "A broker's request handlers were idle under 20% of the time.",
                    "Raise num.io.threads if the broker has CPU and disk to spare, or send larger batches",
                    symptom -> idle(symptom.workload(), "requestHandlerIdle", "request handlers")),
            new Rule(
                    BottleneckKind.NetworkThreads,
                    "A broker's network threads were idle under 20% of the time.",
                    "Raise num.network.threads if the broker has CPU to spare, or send larger batches",
                    symptom -> idle(symptom.workload(), "networkThreadIdle", "network threads")),
            new Rule(
                    BottleneckKind.Replication,
                    "Produce requests waited 50 ms for followers, which was 5 times their other time in the broker.",
                    "Look for a slow follower or a slow link between brokers, and raise num.replica.fetchers",
                    symptom -> replication(symptom.workload())),
            new Rule(
                    BottleneckKind.SlowBroker,
                    "One broker's acknowledgements took 5 times as long as any other's and 50 ms longer, and neither keys nor a slow follower can explain it.",
                    "Look at that broker's node, disk and network, or move its leaders away",
                    symptom -> slowBroker(symptom.workload())));

    private BottleneckRules() {}

    static List<Match> matching(Symptom symptom) {
        return ALL.stream()
                .flatMap(rule -> rule
                        .test()
                        .apply(symptom)
                        .map(sign -> new Match(rule.kind(), sign.broker(), sign.evidence(), rule.advice()))
                        .stream())
                .toList();
    }

    /** A broker that is overloaded or away is slow for the load's own connections too. */
    private static Optional<Sign> connectionLimit(Symptom symptom) {
        Measurement measured = symptom.workload().measured();
        Latency ack = measured.results().ackLatency();
        return measured.workerWarning(Reason.ConnectionLimit)
                .or(() -> measured.workerWarning(Reason.ConnectionsSlow)
                        .filter(slow -> ack != null && ack.p99Ms() <= 500))
                .filter(seen -> symptom.side() == Side.Connections)
                .map(seen -> new Sign(null, seen.evidence()));
    }

    private static Optional<Sign> quota(WorkloadEvidence step) {
        double millis = step.throttleMs();
        List<BrokerResult> throttling = step.brokers()
                .having(BrokerMetricNames.THROTTLE)
                .filter(broker -> value(broker, BrokerMetricNames.THROTTLE) > 0)
                .toList();
        return millis < 50
                ? Optional.empty()
                : Optional.of(new Sign(
                        throttling.size() == 1 ? throttling.get(0).id() : null,
                        "a quota delayed the clients by up to " + Durations.briefMillis(millis)));
    }

    private static Optional<Sign> hotPartition(WorkloadEvidence step) {
        return step.measured().partitions().stream()
                .collect(Collectors.groupingBy(StepResult.PartitionResult::topic, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(topic -> hotPartition(step, topic).stream())
                .findFirst();
    }

    private static Optional<Sign> hotPartition(WorkloadEvidence step, List<StepResult.PartitionResult> partitions) {
        double records = partitions.stream()
                .mapToLong(StepResult.PartitionResult::produced)
                .sum();
        double lag = step.measured().partitions().stream()
                .mapToLong(each -> requireNonNullElse(each.lagRecords(), 0L))
                .sum();
        return partitions.stream()
                .max(Comparator.comparingLong(StepResult.PartitionResult::produced))
                .filter(hot ->
                        step.workload().records().mayHaveKeys() && hot.produced() > 2.5 * records / partitions.size())
                .flatMap(hot -> {
                    boolean lags = step.consumersBehind()
                            && step.activeConsumers() > 1
                            && step.processingShare() < 0.85
                            && lag > 0
                            && requireNonNullElse(hot.lagRecords(), 0L) >= 0.8 * lag;
                    boolean slow = slowest(step)
                            .filter(broker -> Objects.equals(broker.id(), hot.leader())
                                    && value(broker, BrokerMetricNames.ACKED_BYTES)
                                            > 2 * step.brokers().highestOfOthers(broker, BrokerMetricNames.ACKED_BYTES))
                            .isPresent();
                    return !lags && !slow
                            ? Optional.empty()
                            : Optional.of(new Sign(
                                    hot.leader(),
                                    "partition " + hot.partition() + " of " + hot.topic() + " took "
                                            + Decimals.percent(hot.produced() / records) + " of its records"
                                            + (lags
                                                    ? " and had "
                                                            + Decimals.percent(requireNonNull(hot.lagRecords()) / lag)
                                                            + " of the lag"
                                                    : ", and its leader was the slowest broker")));
                });
    }

    private static Optional<Sign> consumers(WorkloadEvidence step) {
        return !step.consumersBehind() || step.processingShare() < 0.85
                ? Optional.empty()
                : Optional.of(new Sign(
                        null,
                        "each group's "
                                + (step.activeConsumers() == 1 ? "consumer" : step.activeConsumers() + " consumers")
                                + " spent " + Decimals.percent(step.processingShare())
                                + " of the time processing records"));
    }

    private static Optional<Sign> producerBuffer(WorkloadEvidence step) {
        double waited = step.bufferWaitShare();
        Latency fromSend = step.measured().results().ackLatencyFromSend();
        // Flat out, the Batch engine waits whenever it has enough queued, however large its buffer is.
        boolean quick = step.workload().engine() == EngineKind.Client && fromSend != null && fromSend.meanMs() < 50;
        return step.producersBehind()
                        && waited >= 0.1
                        && (quick || new WorkerSaturation(step).smallBuffer().isPresent())
                ? Optional.of(new Sign(
                        null,
                        "a producer waited for buffer space for " + Decimals.percent(waited) + " of the window"
                                + (fromSend == null
                                        ? ""
                                        : ", while acknowledgements took " + Durations.briefMillis(fromSend.meanMs()))))
                : Optional.empty();
    }

    private static Optional<Sign> brokerCpu(WorkloadEvidence step) {
        return step.brokers()
                .highest(BrokerMetricNames.CPU_THROTTLED, share -> share >= 0.5)
                .map(broker -> about(
                        broker,
                        "reached its CPU limit in " + Decimals.percent(value(broker, BrokerMetricNames.CPU_THROTTLED))
                                + " of the periods"))
                .or(() -> step.brokers()
                        .having("cpuCores")
                        .filter(broker -> value(broker, "cpuCores") >= 0.9 * value(broker, BrokerMetricNames.CPU_LIMIT)
                                || (value(broker, BrokerMetricNames.NODE_BUSY) >= 0.95
                                        && value(broker, "cpuCores")
                                                >= 0.5 * value(broker, BrokerMetricNames.NODE_CORES)))
                        .max(Comparator.comparing(broker -> value(broker, "cpuCores")))
                        .map(broker -> about(
                                broker,
                                "used " + Decimals.brief(value(broker, "cpuCores"))
                                        + " cores, and none was left of its "
                                        + Decimals.brief(broker.metrics()
                                                .getOrDefault(
                                                        BrokerMetricNames.CPU_LIMIT,
                                                        value(broker, BrokerMetricNames.NODE_CORES))))));
    }

    private static Optional<Sign> disk(WorkloadEvidence step) {
        return step.brokers()
                .highest("diskBusy", share -> share >= 0.9)
                .filter(broker -> value(broker, "ioWait") >= 0.1 || value(broker, "produceLocalMs") >= 20)
                .map(broker -> about(
                        broker,
                        "had a disk that was " + Decimals.percent(value(broker, "diskBusy")) + " busy, at "
                                + Decimals.brief(value(broker, "diskIops")) + " IOPS and "
                                + ByteSizes.brief(value(broker, "diskBytesPerSecond")) + "/s"));
    }

    private static Optional<Sign> network(WorkloadEvidence step) {
        return step.brokers()
                .highest(BrokerMetricNames.NETWORK_BUSY, share -> share >= 0.85)
                .map(broker -> about(
                        broker,
                        "used " + Decimals.percent(value(broker, BrokerMetricNames.NETWORK_BUSY))
                                + " of its network interface's speed"));
    }

    private static Optional<Sign> idle(WorkloadEvidence step, String metric, String threads) {
        return step.brokers()
                .lowest(metric, share -> share < 0.2)
                .map(broker -> about(
                        broker,
                        "had " + threads + " that were idle for only " + Decimals.percent(value(broker, metric))
                                + " of the window"));
    }

    /** The waiting leader is not the broker at fault, so no broker is named. */
    private static Optional<Sign> replication(WorkloadEvidence step) {
        return step.brokers()
                .highest("produceRemoteMs", millis -> millis >= 50)
                .filter(broker -> value(broker, "produceRemoteMs")
                        >= 5 * (value(broker, "produceQueueMs") + value(broker, "produceLocalMs")))
                .map(broker -> new Sign(
                        null,
                        "produce requests waited " + Durations.briefMillis(value(broker, "produceRemoteMs"))
                                + " for the followers of broker " + broker.id() + ", and took "
                                + Durations.briefMillis(value(broker, "produceLocalMs")) + " to append"));
    }

    private static Optional<Sign> slowBroker(WorkloadEvidence step) {
        return slowest(step)
                .filter(broker -> !step.followerMayBeSlow(broker))
                .filter(broker -> !step.workload().records().mayHaveKeys()
                        || value(broker, BrokerMetricNames.ACKED_BYTES)
                                <= 2 * step.brokers().highestOfOthers(broker, BrokerMetricNames.ACKED_BYTES))
                .map(broker -> about(
                        broker,
                        "took " + Durations.briefMillis(value(broker, BrokerMetricNames.ACK_FROM_SEND))
                                + " to acknowledge a record, and the others at most "
                                + Durations.briefMillis(
                                        step.brokers().highestOfOthers(broker, BrokerMetricNames.ACK_FROM_SEND))));
    }

    private static Optional<BrokerResult> slowest(WorkloadEvidence step) {
        return step.brokers()
                .highest(BrokerMetricNames.ACK_FROM_SEND, any -> true)
                .filter(broker -> {
                    double others = step.brokers().highestOfOthers(broker, BrokerMetricNames.ACK_FROM_SEND);
                    return value(broker, BrokerMetricNames.ACK_FROM_SEND) >= Math.max(5 * others, others + 50);
                });
    }

    private static Sign about(BrokerResult broker, String evidence) {
        return new Sign(broker.id(), "broker " + broker.id() + " " + evidence);
    }
}
