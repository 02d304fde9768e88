package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.protocol.report.BrokerMetricNames;
import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Merges what the workers report about each broker and partition. */
final class BrokerMerger {
    private static final int MAX_BROKERS = 1000;

    private final Map<Integer, Sum> sent = new TreeMap<>();
    private final Map<Integer, BrokerResult> scraped = new TreeMap<>();
    private final long[] acked;
    private final long[] read;
    private List<Integer> leaders = List.of();

    private static final class Sum {
        final Histogram latency = Histograms.coarse();
        WorkerMetrics.Count count = WorkerMetrics.Count.ZERO;
        double fromSendNanos;

        @Nullable
        Double throttleMs;
    }

    BrokerMerger(int partitions) {
        this.acked = new long[partitions];
        this.read = new long[partitions];
        Arrays.fill(read, -1);
    }

    void add(BrokerReport report) {
        if (Stream.of(report.leaders(), report.ackedAtClose(), report.readAtClose())
                        .anyMatch(list -> !list.isEmpty() && list.size() != acked.length)
                || sent.size() + report.sent().size() > 2 * MAX_BROKERS) {
            throw new BadDocumentException("it names brokers or partitions that the run does not have");
        }
        for (BrokerReport.Sent broker : report.sent()) {
            Sum sum = sent.computeIfAbsent(broker.broker(), unused -> new Sum());
            Histograms.add(sum.latency, broker.ackLatency());
            sum.count = sum.count.plus(broker.acked());
            sum.fromSendNanos += broker.fromSendNanos();
            if (broker.throttleMs() != null) {
                sum.throttleMs = Math.max(broker.throttleMs(), requireNonNullElse(sum.throttleMs, 0.0));
            }
        }

        leaders = leaders.isEmpty() ? report.leaders() : leaders;
        for (int partition = 0; partition < report.ackedAtClose().size(); partition++) {
            acked[partition] = Math.max(acked[partition], report.ackedAtClose().get(partition));
        }
        for (int partition = 0; partition < report.readAtClose().size(); partition++) {
            long position = report.readAtClose().get(partition);
            read[partition] =
                    position < 0 || (read[partition] >= 0 && read[partition] < position) ? read[partition] : position;
        }
    }

    void addScraped(List<BrokerResult> brokers) {
        brokers.forEach(broker -> scraped.put(broker.id(), broker));
    }

    @Nullable
    Integer leader(int partition) {
        return leaders.isEmpty() || leaders.get(partition) < 0 ? null : leaders.get(partition);
    }

    /** Returns the slowest group's lag in this partition when the window closed, if it is known. */
    @Nullable
    Long lag(int partition) {
        return acked[partition] == 0 || read[partition] < 0 ? null : Math.max(0, acked[partition] - read[partition]);
    }

    List<BrokerResult> brokers(long windowNanos, boolean acknowledged) {
        return Stream.concat(scraped.keySet().stream(), sent.keySet().stream())
                .distinct()
                .sorted()
                .map(id -> {
                    BrokerResult own = scraped.getOrDefault(id, new BrokerResult(id, Map.of(), null, List.of()));
                    Map<String, Double> metrics = new TreeMap<>(own.metrics());
                    Sum sum = sent.get(id);
                    Latency latency = sum == null || !acknowledged ? null : Histograms.summarize(sum.latency);
                    if (!leaders.isEmpty()) {
                        metrics.put(
                                "leaderShare",
                                Decimals.round((double) Collections.frequency(leaders, id) / leaders.size(), 4));
                    }
                    if (sum != null && windowNanos > 0) {
                        metrics.put(
                                BrokerMetricNames.ACKED_BYTES,
                                Decimals.round(sum.count.bytes() * 1e9 / windowNanos, 0));
                        Optional.ofNullable(sum.throttleMs)
                                .ifPresent(millis -> metrics.put(BrokerMetricNames.THROTTLE, millis));
                    }
                    if (sum != null && latency != null) {
                        metrics.put("ackP99Ms", latency.p99Ms());
                        metrics.put(
                                BrokerMetricNames.ACK_FROM_SEND,
                                Decimals.round(sum.fromSendNanos / 1e6 / sum.count.records(), 3));
                    }
                    return new BrokerResult(id, metrics, latency, own.series());
                })
                .toList();
    }

    /** A scraped metric that one broker lacks stays absent, since that broker might have been the worst. */
    static void addWorst(List<BrokerResult> brokers, MetricValues values) {
        for (Metric metric : MetricCatalog.ALL) {
            if (metric.section().equals("brokers")) {
                // A broker that took no produce request has no request times, and cannot be the worst for them.
                Predicate<BrokerResult> idle = broker -> metric.name().startsWith("produce")
                        && Objects.equals(broker.metrics().get("bytesInPerSecond"), 0.0);
                DoubleSummaryStatistics all = brokers.stream()
                        .flatMap(broker -> Stream.ofNullable(broker.metrics().get(metric.name())))
                        .mapToDouble(Double::doubleValue)
                        .summaryStatistics();
                boolean complete = !metric.requires().contains(Metric.Requirement.Monitoring)
                        || brokers.stream()
                                .allMatch(broker -> broker.metrics().containsKey(metric.name()) || idle.test(broker));
                if (all.getCount() > 0 && complete) {
                    values.put(
                            metric.path(),
                            BrokerMetricNames.LOW_IS_WORSE.contains(metric.name()) ? all.getMin() : all.getMax());
                }
            }
        }
    }
}
