package io.kafkabench.worker.stats;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Counts one producer's acknowledged records by the broker that led their partition. One thread adds records. */
public final class BrokerStats {
    /** A range of records is recorded as at most this many equal groups. */
    private static final int MAX_GROUPS = 16;

    private final Map<Integer, Broker> brokers = new ConcurrentHashMap<>();
    private final @Nullable Broker[] leaders;

    private static final class Broker {
        final Histogram fromDue = Histograms.coarse();
        long bytes;
        double fromSendNanos;

        @Nullable
        Double throttleMs;
    }

    BrokerStats(int partitions) {
        this.leaders = new Broker[partitions];
    }

    /** Any thread may call this. For a moment after a leader change, records may still count toward the old leader. */
    public void setLeader(int partition, int broker) {
        leaders[partition] = broker(broker);
    }

    /** Only the Batch engine can call this, because KafkaProducer does not say which broker throttled it. */
    public void throttled(int broker, double millis) {
        Broker stats = broker(broker);
        stats.throttleMs = Math.max(millis, requireNonNullElse(stats.throttleMs, 0.0));
    }

    private Broker broker(int id) {
        return brokers.computeIfAbsent(id, unused -> new Broker());
    }

    void acknowledged(int partition, int records, long bytes, long due, double spacing, long sentAt, long now) {
        Broker broker = leaders[partition];
        if (broker == null || due < 0) {
            return;
        }
        int group = spacing == 0 ? records : (records + MAX_GROUPS - 1) / MAX_GROUPS;
        for (int done = 0; done < records; done += group) {
            broker.fromDue.recordValueWithCount(
                    Math.max(0, now - due - (long) (done * spacing)) / 1000, Math.min(group, records - done));
        }
        broker.bytes += bytes;
        broker.fromSendNanos += (double) (now - sentAt) * records;
    }

    /** Adds up several producers. Call it only after every send has completed. */
    static List<BrokerReport.Sent> report(Stream<BrokerStats> producers) {
        BrokerStats sum = new BrokerStats(0);
        producers.forEach(producer -> producer.brokers.forEach((id, broker) -> {
            Broker total = sum.broker(id);
            total.fromDue.add(broker.fromDue);
            total.bytes += broker.bytes;
            total.fromSendNanos += broker.fromSendNanos;
            Optional.ofNullable(broker.throttleMs).ifPresent(millis -> sum.throttled(id, millis));
        }));
        List<BrokerReport.Sent> report = new ArrayList<>();
        sum.brokers.forEach((id, broker) -> report.add(new BrokerReport.Sent(
                id,
                new WorkerMetrics.Count(broker.fromDue.getTotalCount(), broker.bytes),
                broker.fromSendNanos,
                Histograms.encode(broker.fromDue),
                broker.throttleMs)));
        return report;
    }
}
