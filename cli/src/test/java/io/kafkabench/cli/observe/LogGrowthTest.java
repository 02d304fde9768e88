package io.kafkabench.cli.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kafkabench.cli.observe.PartitionGrowth.Log;
import io.kafkabench.worker.sampling.LogSlice;
import io.kafkabench.worker.sampling.SliceSample;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicIdPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

class LogGrowthTest {
    private static final Node BROKER = new Node(0, "127.0.0.1", 9092);

    @Test
    void aLogThatLostASegmentDoesNotLowerTheSize() {
        PartitionGrowth whole = partition(0, new Log(0, 100, 50_000L), new Log(0, 200, 100_000L));
        PartitionGrowth trimmed = partition(1, new Log(0, 100, 50_000L), new Log(90, 200, 55_000L));

        assertThat(StoredSize.of(List.of(whole, trimmed)).orElseThrow().bytes()).isEqualTo(500);
        assertThat(StoredSize.of(List.of(trimmed)).orElseThrow().bytes()).isEqualTo(500);
    }

    @Test
    void slicesStartAfterWhatRetentionRemoved() {
        List<LogSlice> slices =
                SamplePlan.of(List.of(List.of(partition(0, new Log(0, 100, null), new Log(5000, 9000, null)))));

        assertThat(slices).allMatch(slice -> slice.from() >= 5000 && slice.to() <= 9000);
        assertThat(slices.stream().mapToDouble(LogSlice::standsFor).sum()).isCloseTo(4000, within(0.01));
    }

    @Test
    void aTopicWithManyPartitionsGetsABoundedSampleThatStandsForAllOfIt() {
        List<LogSlice> slices = SamplePlan.of(List.of(IntStream.range(0, 1000)
                .mapToObj(i -> partition(i, new Log(0, 0, null), new Log(0, 1_000_000, null)))
                .toList()));

        assertThat(slices).hasSize(32).allMatch(slice -> slice.to() - slice.from() == 2000);
        assertThat(slices.stream().mapToDouble(LogSlice::standsFor).sum()).isCloseTo(1e9, within(1.0));
    }

    @Test
    void recordsThatCompactionRemovedStillCountInTheRate() {
        PartitionGrowth partition = partition(0, new Log(0, 0, null), new Log(0, 1000, null));
        SliceSample survivors = new SliceSample(
                new LogSlice(partition.partition(), BROKER, 0, 1000, 1 << 20, 1000),
                1000,
                0,
                0,
                List.of(new SliceSample.Batch(1, "none", 250, 30_000, 30_000, -1, 7, false)),
                Collections.nCopies(250, new SliceSample.Shape(8, 1, 100, List.of())),
                List.of());
        TopicLoad load = new TopicGrowth(
                        new TopicDescription(
                                "t",
                                false,
                                List.of(new TopicPartitionInfo(0, BROKER, List.of(BROKER), List.of(BROKER)))),
                        List.of(partition),
                        10)
                .load(new RecordSample(List.of(survivors)), 1, false, Map.of("cleanup.policy", "compact"), Set.of());

        assertThat(load.rate()).isEqualTo(100);
        assertThat(load.valueBytes()).isEqualTo(100);
        assertThat(WorkloadDraft.of(new Family(List.of(load)), 10, true).comments())
                .anyMatch(comment -> comment.startsWith("Compaction had already removed 75% of the new records"));
    }

    private static PartitionGrowth partition(int number, Log before, Log after) {
        return new PartitionGrowth(new TopicIdPartition(Uuid.ZERO_UUID, number, "t"), BROKER, before, after);
    }
}
