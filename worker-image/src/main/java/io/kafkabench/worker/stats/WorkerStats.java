package io.kafkabench.worker.stats;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Sums the statistics of one worker's clients. Only the worker's main thread may drain latencies. */
public final class WorkerStats {
    /** The most gaps in sequence numbers that a worker tracks, which bounds the size of its report. */
    private static final int SPARE_RANGES = 20_000;

    private final Workload workload;
    private final int partitions;
    private final int spareEach;
    private final int sketchWidth;
    private @Nullable DisruptionLog disruptionLog;
    private final Map<Integer, ProducerStats> producers = new ConcurrentHashMap<>();
    private final List<ConsumerStats> consumers = new CopyOnWriteArrayList<>();
    private final Histogram fromDue = Histograms.fine();
    private final Histogram fromSend = Histograms.fine();
    private final Histogram commits = Histograms.fine();
    private final List<Histogram> sendDelays;
    private final Histogram endToEnd = Histograms.fine();

    /** One histogram for each phase, or none if the window has a single phase. */
    private final List<Histogram> ackByPhase;

    private final List<Histogram> endToEndByPhase;

    /** Holds the counts and latencies of the records that were due in one phase. */
    public record DueInPhase(long produced, long consumed, String ackLatency, String endToEndLatency) {}

    /** Holds the running totals, which include the warm-up. */
    public record Totals(WorkerMetrics.Count produced, WorkerMetrics.Count consumed, long failed) {}

    /** {@code partitions} are those that the producers write. {@code sketchWidth} is 0 if records are tracked by partition. */
    public WorkerStats(Workload workload, int partitions, int clients, int sketchWidth) {
        this.sketchWidth = sketchWidth;
        this.workload = workload;
        this.partitions = partitions;
        this.spareEach = SPARE_RANGES / Math.max(1, clients);
        int spans = workload.timeline().spans().size();
        this.sendDelays = Stream.generate(Histograms::coarse).limit(spans).toList();
        this.ackByPhase =
                Stream.generate(Histograms::coarse).limit(spans > 1 ? spans : 0).toList();
        this.endToEndByPhase =
                Stream.generate(Histograms::coarse).limit(ackByPhase.size()).toList();
    }

    /** Makes the clients record when they stall or miss records. Call it before any client is added. */
    public void startDisruptionLog() {
        disruptionLog = new DisruptionLog(workload.timeline().total());
    }

    public Optional<DisruptionLog> disruptionLog() {
        return Optional.ofNullable(disruptionLog);
    }

    public ProducerStats newProducer(int index) {
        return producers.computeIfAbsent(index, unused -> {
            ProducerStats stats = new ProducerStats(new RateCurve(workload.timeline()), partitions, spareEach);
            stats.stalls.log = disruptionLog;
            if (sketchWidth > 0) {
                stats.useSketch(index, sketchWidth);
            }
            return stats;
        });
    }

    public ConsumerStats newConsumer(int group, int readPartitions) {
        ConsumerStats stats = new ConsumerStats(workload, group, readPartitions, spareEach, sketchWidth);
        stats.log = disruptionLog;
        consumers.add(stats);
        return stats;
    }

    /** Moves the samples since the last call into the step's histograms, and also adds them to the two arguments. */
    public void drainLatencies(Histogram recentAck, Histogram recentEndToEnd) {
        for (ProducerStats producer : producers.values()) {
            producer.acked.fromDue.drainInto(fromDue, recentAck, ackByPhase);
            producer.waitedFromDue.drainInto(fromDue, recentAck, ackByPhase);
            producer.acked.fromSend.drainInto(fromSend);
            producer.waitedFromSend.drainInto(fromSend);
            producer.commits.drainInto(commits);
            producer.sendDelays.drainInto(sendDelays);
        }
        consumers.forEach(consumer -> consumer.endToEnd.drainInto(endToEnd, recentEndToEnd, endToEndByPhase));
    }

    /** Call this after the last {@link #drainLatencies}. */
    public DueInPhase dueInPhase(int phase) {
        return new DueInPhase(
                sum(producers.values(), producer -> producer.acked.dueInPhase[phase])
                        .records(),
                sum(consumers, consumer -> consumer.dueInPhase[phase]).records(),
                Histograms.encode(ackByPhase.get(phase)),
                Histograms.encode(endToEndByPhase.get(phase)));
    }

    public String sendDelayInPhase(int phase) {
        return Histograms.encode(sendDelays.get(phase));
    }

    public Totals totals() {
        return new Totals(
                sum(producers.values(), producer -> producer.acked.total),
                sum(consumers, consumer -> consumer.processed),
                producers.values().stream()
                        .mapToLong(ProducerStats::failedTotal)
                        .sum());
    }

    public RecordCounts counts(long time, boolean producing, boolean starved) {
        long acknowledged = 0;
        long sent = 0;
        for (ProducerStats producer : producers.values()) {
            acknowledged += producer.acked.total.records();
            sent += producer.issued.records() - producer.failedTotal();
        }
        Map<Integer, Long> processed = new HashMap<>();
        consumers.forEach(consumer -> processed.merge(
                consumer.group,
                consumer.processed.records() + consumer.removedRecords.get() - consumer.uncommitted.get(),
                Long::sum));
        return new RecordCounts(time, acknowledged, sent, producing, starved, processed);
    }

    public Map<String, FailedSends> failures() {
        Map<String, FailedSends> failures = new TreeMap<>();
        producers
                .values()
                .forEach(producer -> producer.failures()
                        .forEach((cause, failure) -> failures.merge(cause, failure, FailedSends::plus)));
        return failures;
    }

    public WorkerMetrics.Sent sent(long end, WorkerMetrics.Stop stop, String acks, @Nullable Double compression) {
        Collection<ProducerStats> all = producers.values();
        return new WorkerMetrics.Sent(
                sum(
                        all.stream()
                                .flatMap(producer -> Arrays.stream(producer.acked.dueInPhase))
                                .toList(),
                        counter -> counter),
                sum(all, producer -> producer.acked.duringWindow),
                all.stream().mapToLong(ProducerStats::unsent).sum(),
                failures(),
                end,
                stop,
                acks,
                all.stream()
                        .mapToLong(producer -> producer.stalls.longest())
                        .max()
                        .orElse(0),
                compression);
    }

    /** Returns each latency that has samples, by its name in the metric catalog. Without {@code acks}, a send has no latency. */
    public Map<String, String> histograms(boolean acks, Function<Histogram, String> encode) {
        Histogram sendDelay = Histograms.coarse();
        sendDelays.forEach(sendDelay::add);
        Map<String, Histogram> all =
                new TreeMap<>(Map.of("commitLatency", commits, "sendDelay", sendDelay, "endToEndLatency", endToEnd));
        if (acks) {
            all.putAll(Map.of("ackLatency", fromDue, "ackLatencyFromSend", fromSend));
        }
        return all.entrySet().stream()
                .filter(each -> each.getValue().getTotalCount() > 0)
                .collect(Collectors.toMap(Map.Entry::getKey, each -> encode.apply(each.getValue())));
    }

    public WorkerMetrics.Received received(long joinNanos, boolean caughtUp, long rebalances) {
        List<WorkerMetrics.GroupMetrics> groups = byGroup().entrySet().stream()
                .map(group -> new WorkerMetrics.GroupMetrics(
                        group.getKey(),
                        sum(group.getValue(), consumer -> consumer.due),
                        sum(group.getValue(), consumer -> consumer.inWindow),
                        group.getValue().stream()
                                .mapToLong(consumer -> consumer.lastInWindow.get())
                                .max()
                                .orElse(0)))
                .toList();
        return new WorkerMetrics.Received(
                groups,
                joinNanos,
                caughtUp,
                consumers.stream()
                        .mapToLong(consumer -> consumer.negativeSamples.get())
                        .sum(),
                rebalances,
                consumers.stream()
                        .mapToLong(consumer -> consumer.removedRecords.get())
                        .sum(),
                consumers.stream()
                        .mapToLong(consumer -> consumer.truncatedRecords.get())
                        .sum());
    }

    /** Returns, for each partition, the offset after this worker's last acknowledged record. */
    public List<Long> ackedEnds() {
        return producers.isEmpty()
                ? List.of()
                : IntStream.range(0, partitions)
                        .mapToObj(partition -> producers.values().stream()
                                .mapToLong(producer -> producer.acked.ends[partition])
                                .max()
                                .orElse(0))
                        .toList();
    }

    /** Returns empty unless the consumers are of a share group. */
    public OptionalLong redelivered() {
        return workload.isShare()
                ? OptionalLong.of(consumers.stream()
                        .mapToLong(consumer -> consumer.redelivered.get())
                        .sum())
                : OptionalLong.empty();
    }

    /**
     * Call this only after every client has stopped. {@code ends} are the offsets after the producers' records.
     * {@code exhausted} is true if a share group or a pipeline had nothing more to deliver.
     */
    public DeliveryReport deliveryReport(List<Long> ends, boolean exhausted) {
        return new DeliveryReports(workload, partitions, sketchWidth).of(producers, byGroup(), ends, exhausted);
    }

    /** Call it only after every send has completed. */
    public List<BrokerReport.Sent> byBroker() {
        return BrokerStats.report(producers.values().stream().map(producer -> producer.brokers));
    }

    private Map<Integer, List<ConsumerStats>> byGroup() {
        return consumers.stream()
                .collect(Collectors.groupingBy(consumer -> consumer.group, TreeMap::new, Collectors.toList()));
    }

    private static <T> WorkerMetrics.Count sum(Collection<T> workerStats, Function<T, Counter> counter) {
        return workerStats.stream()
                .map(stats -> counter.apply(stats).count())
                .reduce(WorkerMetrics.Count.ZERO, WorkerMetrics.Count::plus);
    }
}
