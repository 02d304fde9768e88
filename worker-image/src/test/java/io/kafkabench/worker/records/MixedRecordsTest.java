package io.kafkabench.worker.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kafkabench.api.spec.HeaderSpec;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.RecordPlanBuilder;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests mixes of sizes, generated keys and generated headers. */
class MixedRecordsTest {
    private static RecordPlanBuilder plan() {
        return RecordPlanBuilder.builder(new RecordPlan(
                100, PayloadKind.Random, 100, null, KeyDistribution.None, 1, 0, null, null, null, null, null));
    }

    @Property(seed = "1", tries = 60)
    void eachSizeHasExactlyItsShareAndThePoolKeepsToItsBound(@ForAll long seed, @ForAll PayloadKind kind) {
        SplittableRandom random = new SplittableRandom(seed);
        List<RecordPlan.Size> mix = random.ints(2, kind == PayloadKind.Zeros ? 9_000_000 : 2000)
                .distinct()
                .limit(random.nextInt(1, 6))
                .mapToObj(size -> new RecordPlan.Size(size, random.nextInt(1, 40)))
                .toList();
        RecordPlan plan = plan().payload(kind).sizes(mix).build();
        Payloads payloads = Payloads.generate(plan, 500);
        long weights = mix.stream().mapToInt(RecordPlan.Size::weight).sum();

        assertThat(mix)
                .allSatisfy(size -> assertThat(weights
                                * IntStream.range(0, payloads.count())
                                        .filter(i -> payloads.bytes(i) == size.bytes())
                                        .count())
                        .isEqualTo((long) payloads.count() * size.weight()));
        assertThat(payloads.meanBytes()).isCloseTo(plan.meanBytes(), within(1e-6));
        assertThat((long) payloads.values().bytes().length).isLessThanOrEqualTo(plan.poolBytes());
    }

    @ParameterizedTest
    @CsvSource({"1, 10", "4, 10000", "8, 10000", "36, 10000"})
    void keysHaveTheirSizeDifferAndAreHashedAsKafkaDoes(int size, int count) {
        Keys keys = Keys.generate(plan().keys(KeyDistribution.Uniform)
                .keySize(size)
                .keyCount(count)
                .build());
        List<byte[]> all = IntStream.range(0, count)
                .mapToObj(i -> keys.strings().copy(i, new byte[0]))
                .toList();

        assertThat(all).allMatch(key -> key.length == size);
        assertThat(all.stream().map(ByteBuffer::wrap).distinct()).hasSize(count);
        assertThat(IntStream.range(0, count))
                .allMatch(i -> keys.hash(i) == (Utils.murmur2(all.get(i)) & Integer.MAX_VALUE));
    }

    @Test
    void generatedHeadersDoNotRepeatWithinAMegabyte() {
        Payloads payloads = Payloads.generate(
                plan().size(20)
                        .headers(List.of(new HeaderSpec("trace", null, 16)))
                        .build(),
                Double.POSITIVE_INFINITY);
        int perMegabyte = (1 << 20) / (20 + 5 + 16);
        assertThat(IntStream.range(0, perMegabyte)
                        .mapToObj(i -> ByteBuffer.wrap(payloads.headers(i).encoded()))
                        .distinct()
                        .count())
                .isEqualTo(perMegabyte);
    }
}
