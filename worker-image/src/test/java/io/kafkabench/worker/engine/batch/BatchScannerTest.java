package io.kafkabench.worker.engine.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.load.RecordHandlers;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.stats.ConsumerStats;
import io.kafkabench.worker.stats.WorkerStats;
import io.kafkabench.worker.topics.Partitions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.HdrHistogram.Histogram;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.SimpleRecord;

/** Tests the scanner on batches that Kafka's own builder wrote. */
class BatchScannerTest {
    private static final int PRODUCERS = 2;
    private static final long SECOND = 1_000_000_000;

    private static Workload workload(String fields) throws IOException {
        return new RunPlanner(
                        Documents.JSON.readTree(
                                "{\"kafka\": {\"bootstrapServers\": \"a:1\"}, \"engine\": \"Batch\", " + fields + "}"),
                        "run")
                .previews()
                .get(0)
                .plan()
                .workloads()
                .get(0);
    }

    private static BatchScanner scanner(Workload workload, ConsumerStats stats) {
        TopicLayout layout =
                TopicLayout.of(List.of(new TopicLayout.Topic("t", false, null, List.of(0L), List.of(1_000_000L))));
        stats.seek(0, 0);
        return new BatchScanner(
                RecordHandlers.of(
                        new LoadContext(workload, layout, new Partitions(layout), null, null, null, null), stats),
                true);
    }

    /** Most records are equally long, but divide that length differently between timestamp, key, value and header. */
    @Property(seed = "1", tries = 300)
    void aReadOnlyTestCountsTheBytesOfEveryValue(@ForAll long seed, @ForAll @IntRange(min = 0, max = 200) int size)
            throws IOException {
        Workload workload = workload("\"producers\": {\"count\": 0}, \"topic\": {\"existing\": [\"t\"]}");
        WorkerStats workerStats = new WorkerStats(workload, 1, 1, 0);
        SplittableRandom random = new SplittableRandom(seed);
        SimpleRecord[] records = new SimpleRecord[1 + random.nextInt(300)];
        Arrays.setAll(records, i -> switch (random.nextInt(30)) {
            case 0 -> new SimpleRecord(0, new byte[3], new byte[size]);
            case 1 -> new SimpleRecord(0, null, new byte[size], new Header[] {new RecordHeader("x", new byte[0])});
            case 2 -> new SimpleRecord(100, null, new byte[size + 2]);
            case 3 -> new SimpleRecord(1L << 40, new byte[size], null);
            default -> new SimpleRecord(0, null, new byte[size + 3]);
        });
        scanner(workload, workerStats.newConsumer(0, 1)).scan(0, MemoryRecords.withRecords(Compression.NONE, records));

        assertThat(workerStats.totals().consumed())
                .isEqualTo(new WorkerMetrics.Count(
                        records.length,
                        Arrays.stream(records)
                                .mapToLong(each ->
                                        each.value() == null ? 0 : each.value().remaining())
                                .sum()));
    }

    @Property(seed = "1", tries = 200)
    void itFindsEveryTrackingIdAmongOtherRecordsOfTheSameLength(
            @ForAll long seed, @ForAll @IntRange(min = 20, max = 200) int size, @ForAll boolean compressed)
            throws IOException {
        Workload workload = workload("\"producers\": {\"count\": 2}");
        WorkerStats workerStats = new WorkerStats(workload, 1, 1, 0);
        ConsumerStats stats = workerStats.newConsumer(0, 1);
        BatchScanner scanner = scanner(workload, stats);
        Log log = new Log();
        TrackingId trackingId = new TrackingId(workload.tag(), PRODUCERS);
        SplittableRandom random = new SplittableRandom(seed);

        long offset = 0;
        for (int batch = 0; batch < 3; batch++) {
            SimpleRecord[] records = log.records(random, trackingId, size);
            scanner.received(SECOND);
            scanner.scan(
                    0,
                    MemoryRecords.withRecords(
                            offset, compressed ? Compression.gzip().build() : Compression.NONE, records));
            offset += records.length;
        }

        Histogram micros = Histograms.fine();
        workerStats.drainLatencies(Histograms.fine(), micros);
        assertThat(stats.position(0)).isEqualTo(offset);
        assertThat(workerStats.totals().consumed())
                .isEqualTo(new WorkerMetrics.Count(log.expectedMicros.getTotalCount(), log.expectedBytes));
        for (double percentile : List.of(0.0, 25.0, 50.0, 90.0, 100.0)) {
            long expected = log.expectedMicros.getValueAtPercentile(percentile);
            assertThat(micros.getValueAtPercentile(percentile)).isBetween(expected, expected + 1 + expected / 500);
        }
    }

    /** Creates records, and keeps the latencies and bytes that a reader must find in them. */
    private static final class Log {
        final Histogram expectedMicros = Histograms.fine();
        final long[] sequences = new long[PRODUCERS];
        long expectedBytes;

        /** Returns one producer's records, mixed with another's, untracked ones, and some with the ID in a header. */
        SimpleRecord[] records(SplittableRandom random, TrackingId trackingId, int size) {
            SimpleRecord[] records = new SimpleRecord[1 + random.nextInt(300)];
            long due = random.nextLong(SECOND / 2);
            long spacing = random.nextBoolean() ? 0 : random.nextLong(1_000_000);
            for (int i = 0; i < records.length; i++, due += spacing) {
                int kind = random.nextInt(20);
                byte[] value = new byte[size];
                Header[] headers = {};
                if (kind == 0) {
                    // The header adds three bytes, so this record is as long as the others.
                    value = new byte[size - 3];
                    headers = new Header[] {new RecordHeader("x", new byte[0])};
                } else if (kind != 1) {
                    int producer = kind == 2 ? 1 : 0;
                    byte[] place = kind == 3 ? new byte[TrackingId.BYTES] : value;
                    trackingId.write(
                            ByteBuffer.wrap(place), 0, TrackingId.Place.Binary, producer, sequences[producer]++, due);
                    headers = kind == 3 ? new Header[] {new RecordHeader(TrackingId.HEADER, place)} : headers;
                    expectedMicros.recordValue((SECOND - due) / 1000);
                    expectedBytes += size;
                }
                records[i] = new SimpleRecord(i, null, value, headers);
            }
            return records;
        }
    }
}
