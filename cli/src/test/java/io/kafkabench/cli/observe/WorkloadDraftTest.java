package io.kafkabench.cli.observe;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.cli.observe.GroupWatch.Reader;
import io.kafkabench.cli.observe.PartitionGrowth.Log;
import io.kafkabench.worker.sampling.LogSlice;
import io.kafkabench.worker.sampling.SliceSample;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicIdPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

/** Each topic here has one partition, which grew by 10,000 offsets and 1,100,000 bytes in 10 seconds. Its sample has 1,000 offsets. */
class WorkloadDraftTest {
    private static final Node BROKER = new Node(0, "127.0.0.1", 9092);
    private static final PartitionGrowth PARTITION = new PartitionGrowth(
            new TopicIdPartition(Uuid.ZERO_UUID, 0, "t"), BROKER, new Log(0, 0, 0L), new Log(0, 10_000, 1_100_000L));

    @Test
    void aSampleThatTheLogsContradictIsReported() {
        assertThat(load(slice(0, 0, 0, batch(1, 110, false))).caveats()).isEmpty();
        assertThat(load(slice(0, 0, 0, batch(1, 95, false))).caveats()).containsExactly(Caveat.SizesUncertain);
    }

    @Test
    void aSampleOfOnlyAbortedRecordsDoesNotMakeTheTopicIdle() {
        TopicLoad load = load(slice(0, 1000, 0, null));
        assertThat(load.rate()).isEqualTo(1000);
        assertThat(load.caveats()).containsExactly(Caveat.NothingRead);
    }

    @Test
    void aLongLingerIsPointedOut() {
        assertThat(benchmark(load(slice(0, 0, 0, batch(10, 1100, false)))).notes())
                .noneMatch(note -> note.contains("linger.ms"));
        assertThat(benchmark(load(slice(0, 0, 0, batch(100, 11_000, false)))).notes())
                .anyMatch(note -> note.contains("linger.ms is a guess"));
    }

    @Test
    void withoutTwoMarkersOfOneProducerTheirShareGivesTheLengthOfATransaction() {
        // At 1,000 offsets per second, two markers in 1,000 offsets are half a second apart.
        assertThat(yaml(load(slice(2, 0, 0, batch(1, 110, true)))))
                .contains("duration: 500ms", "from the share of markers");
        assertThat(yaml(load(slice(0, 0, 0, batch(1, 110, true)))))
                .contains("duration: 10000ms", "may commit more often");
    }

    @Test
    void shareGroupsOfATransactionalTopicBecomeConsumerGroups() {
        String yaml = yaml(load(slice(2, 0, 0, batch(1, 110, true)), new Reader("g", "m", true)));
        assertThat(yaml)
                .contains("groups: 1", "Its share groups become consumer groups")
                .doesNotContain("type: Share");
    }

    @Test
    void aTopicInWhichOnlySomeRecordsHaveKeysSaysSo() {
        assertThat(yaml(load(slice(0, 0, 450, batch(1, 110, false)))))
                .contains("45% of the records have a key, and none of");
        assertThat(yaml(load(slice(0, 0, 550, batch(1, 110, false)))))
                .contains("55% of the records have a key, and all of");
    }

    @Test
    void aHeaderWithAFewValuesIsFixedAndOneWithManyIsRandom() {
        SliceSample slice = slice(
                0,
                0,
                batch(1, 110, false),
                i -> new SliceSample.Shape(
                        -1,
                        0,
                        100,
                        List.of(new SliceSample.HeaderShape(2, 5, i % 3), new SliceSample.HeaderShape(2, 7, i))));
        assertThat(HeaderMix.of(new RecordSample(List.of(slice))))
                .containsExactly(Map.of("name", "ax", "value", "xxxxx"), Map.of("name", "bx", "size", 7));
    }

    @Test
    void aCompressionRatioThatCannotBeReachedIsPointedOut() {
        SliceSample.Batch hundredfold = new SliceSample.Batch(1, "lz4", 1000, 1100, 110_000, -1, 7, false);
        assertThat(benchmark(load(slice(0, 0, 0, hundredfold))).notes())
                .anyMatch(note -> note.contains("For the true ratio, use records.sample"));
    }

    private static SliceSample.Batch batch(int records, int bytes, boolean transactional) {
        return new SliceSample.Batch(1, "none", records, bytes, bytes, -1, 7, transactional);
    }

    private static SliceSample slice(int markers, int aborted, int keyed, SliceSample.Batch batch) {
        return slice(markers, aborted, batch, i -> new SliceSample.Shape(i < keyed ? 8 : -1, i % 10, 100, List.of()));
    }

    private static SliceSample slice(
            int markers, int aborted, SliceSample.Batch batch, IntFunction<SliceSample.Shape> shape) {
        return new SliceSample(
                new LogSlice(PARTITION.partition(), BROKER, 0, 1000, 1 << 20, 10_000),
                1000,
                markers,
                aborted,
                batch == null ? List.of() : List.of(batch),
                IntStream.range(0, 1000 - markers - aborted).mapToObj(shape).toList(),
                List.of());
    }

    private static TopicLoad load(SliceSample slice, Reader... readers) {
        TopicDescription topic = new TopicDescription(
                "t", false, List.of(new TopicPartitionInfo(0, BROKER, List.of(BROKER), List.of(BROKER))));
        return new TopicGrowth(topic, List.of(PARTITION), 10)
                .load(new RecordSample(List.of(slice)), 1, false, Map.of(), Set.of(readers));
    }

    private static ObservedBenchmark benchmark(TopicLoad load) {
        return new ObservedBenchmark(
                new Observer.Observation(Duration.ofSeconds(10), 1, 0, List.of(load), true), "127.0.0.1:9092");
    }

    private static String yaml(TopicLoad load) {
        return benchmark(load).yaml().replaceAll("\n *#  ", "");
    }
}
