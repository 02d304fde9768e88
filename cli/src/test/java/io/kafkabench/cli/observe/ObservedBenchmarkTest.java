package io.kafkabench.cli.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.cli.observe.GroupWatch.Reader;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Turns made-up observations into benchmarks, which the planner has then accepted. */
class ObservedBenchmarkTest {
    @Test
    void likeTopicsWithLikeNamesAreOneWorkload() {
        String yaml = yaml(List.of(
                topic("tenant-1", 3, 100, 500),
                topic("tenant-22", 3, 80, 450),
                topic("tenant-3", 3, 10, 500),
                topic("tenant-4", 6, 70, 500),
                topic("tenant-5", 3, 60, 50),
                topic("orders", 3, 90, 500)));

        assertThat(spec(yaml).get("workloads"))
                .extracting(
                        each -> each.get("name").asText(),
                        each -> each.at("/topic/count").asInt(1),
                        each -> each.at("/producers/rate").asInt())
                .containsExactly(
                        tuple("tenant", 2, 180),
                        tuple("orders", 1, 90),
                        tuple("tenant-4", 1, 70),
                        tuple("tenant-5", 1, 60),
                        tuple("tenant-3", 1, 10));
        assertThat(yaml).contains("    # From tenant-1, tenant-22.\n", "  # search: {minRate: 410, maxRate: 8200}\n");
        assertThat(spec(yaml.replace("# search:", "search:"))
                        .at("/search/minRate")
                        .asInt())
                .isEqualTo(410);
    }

    @Test
    void namesThatDifferInAUuidAreAlike() {
        Random random = new Random(1);
        JsonNode spec = spec(yaml(IntStream.range(0, 40)
                .mapToObj(i -> topic("shop-" + new UUID(random.nextLong(), random.nextLong()), 1, 10, 100))
                .toList()));
        assertThat(spec.at("/workloads/0/topic/count").asInt()).isEqualTo(40);
    }

    @Test
    void namesStopMatteringWhenThereWouldBeTooManyWorkloads() {
        JsonNode spec = spec(yaml(IntStream.range(0, 60)
                .mapToObj(i -> topic("t" + "x".repeat(i), 1, 10, 100))
                .toList()));

        assertThat(spec.get("workloads")).hasSize(1);
        assertThat(spec.at("/workloads/0/topic/count").asInt()).isEqualTo(60);
    }

    @Test
    void trafficBeyondFiftyWorkloadsIsReportedAsLeftOut() {
        String yaml = yaml(IntStream.rangeClosed(1, 100)
                .mapToObj(i -> topic("t" + i, i, i <= 50 ? 30 : 10, 100))
                .toList());

        assertThat(spec(yaml).get("workloads")).hasSize(50);
        assertThat(yaml.replace("\n#  ", "")).contains("50 busy topics, with 25% of the records and 25% of the bytes");
    }

    @Test
    void fiveThousandTopicsAreCutToThePartitionsThatFit() {
        String yaml = yaml(IntStream.range(0, 5000)
                .mapToObj(i -> topic("t" + i, 8, 10, 100))
                .toList());

        assertThat(spec(yaml).get("workloads"))
                .extracting(each -> each.at("/topic/count").asInt())
                .containsExactly(1000, 1000, 500);
        assertThat(yaml.replace("\n#  ", "")).contains("2,500 busy topics, with 50% of the records");
    }

    @Test
    void aHugeLoadGetsTheLimitsAndWorkersThatItNeeds() {
        Set<Reader> readers = IntStream.range(0, 20_000)
                .mapToObj(i -> new Reader("g" + i % 200, "m" + i, false))
                .collect(Collectors.toSet());
        JsonNode spec = spec(yaml(List.of(topic("video", 12_000, 1000, 5_000_000, readers))));

        assertThat(spec.at("/workloads/0/topic/partitions").asInt()).isEqualTo(10_000);
        assertThat(spec.at("/workloads/0/consumers")).hasToString("{\"groups\":100,\"perGroup\":100}");
        assertThat(spec.at("/limits/maxBytes").asText()).isEqualTo("187GiB");
    }

    private static TopicLoad topic(String name, int partitions, double rate, double size) {
        return topic(name, partitions, rate, size, Set.of());
    }

    private static TopicLoad topic(String name, int partitions, double rate, double size, Set<Reader> readers) {
        int groups = (int) readers.stream().map(Reader::group).distinct().count();
        return new TopicLoad(
                name,
                new TopicLoad.Kind(partitions, 3, Map.of(), null, false, false, groups),
                rate,
                size,
                new RecordSample(List.of()),
                null,
                new StoredSize(size, "the logs"),
                readers,
                Set.of());
    }

    private static String yaml(List<TopicLoad> topics) {
        return new ObservedBenchmark(
                        new Observer.Observation(Duration.ofMinutes(1), topics.size(), 0, topics, true),
                        "127.0.0.1:9092")
                .yaml();
    }

    static JsonNode spec(String yaml) {
        return YamlDocument.parse("imported", yaml).get(0).root().get("spec");
    }
}
