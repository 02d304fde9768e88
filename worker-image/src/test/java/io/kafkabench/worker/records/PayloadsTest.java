package io.kafkabench.worker.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.engine.batch.CompressionEstimate;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PayloadsTest {
    private static RecordPlan plan(PayloadKind kind, int size, int randomPercent, long seed) {
        return new RecordPlan(
                size, kind, randomPercent, null, KeyDistribution.None, 1, seed, null, null, null, null, null);
    }

    private static List<String> values(Payloads payloads) {
        return values(payloads.values());
    }

    private static List<String> values(ByteStrings payloads) {
        return IntStream.range(0, payloads.count())
                .mapToObj(i -> new String(
                        payloads.bytes(), payloads.start(i), payloads.length(i), StandardCharsets.ISO_8859_1))
                .toList();
    }

    @Property(seed = "1", tries = 400)
    void aValueHasItsExactSizeAndItsTrackingIdReadsBack(
            @ForAll PayloadKind kind, @ForAll @IntRange(min = 2, max = 400) int size, @ForAll long due, @ForAll int tag)
            throws IOException {
        Payloads payloads = Payloads.generate(plan(kind, size, 100, tag & 0xff), 4);
        TrackingId trackingId = new TrackingId(tag, 10_000);
        for (int i = 0; i < 4; i++) {
            ByteBuffer value = ByteBuffer.wrap(values(payloads).get(i).getBytes(StandardCharsets.ISO_8859_1));
            ByteBuffer carrier =
                    payloads.place(i) == TrackingId.Place.Header ? ByteBuffer.allocate(TrackingId.BYTES) : value;
            trackingId.write(carrier, 0, payloads.place(i), 9999, 1L << 47, due);
            assertThat(value.capacity()).isEqualTo(size);
            assertThat(trackingId.read(carrier, 0, carrier.capacity())).isTrue();
            assertThat(List.of((long) trackingId.producer(), trackingId.sequence(), trackingId.due()))
                    .containsExactly(9999L, 1L << 47, due);
            assertThat(new TrackingId(tag ^ 0x5a5a5a5a, 10_000).read(carrier, 0, carrier.capacity()))
                    .isFalse();
            if (kind == PayloadKind.Json) {
                assertThat(new ObjectMapper()
                                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                                .readTree(StandardCharsets.UTF_8.decode(value).toString())
                                .isObject())
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @EnumSource(value = PayloadKind.class, names = "Zeros", mode = EnumSource.Mode.EXCLUDE)
    void theSeedDecidesTheValues(PayloadKind kind) {
        List<String> bodies = values(Payloads.generate(plan(kind, 512, 100, 42), 100));
        assertThat(bodies)
                .doesNotHaveDuplicates()
                .isEqualTo(
                        values(Payloads.generate(plan(kind, 512, 100, 42), 200)).subList(0, 100))
                .doesNotContainAnyElementsOf(values(Payloads.generate(plan(kind, 512, 100, 43), 100)));
    }

    @ParameterizedTest
    @CsvSource({
        "Random, 100, zstd, 524288, 0.99, 1.03",
        "Random, 50, zstd, 524288, 1.9, 2.1",
        "Text, 100, gzip, 16384, 2, 10",
        "Json, 100, gzip, 16384, 2, 10",
        "LogLine, 100, gzip, 16384, 2, 10",
        "Text, 100, lz4, 16384, 2, 10",
        "Json, 100, snappy, 16384, 2, 10",
        "LogLine, 100, zstd, 65536, 2, 10",
        "Zeros, 100, zstd, 16384, 20, 1000"
    })
    void payloadsCompressAsTheirKindOfDataDoes(
            PayloadKind kind, int randomPercent, String codec, int batch, double least, double most) {
        assertThat(new CompressionEstimate(plan(kind, 1024, randomPercent, 0), batch, new Mounts(Path.of("none")))
                        .ratio(codec))
                .isBetween(least, most);
    }

    @Test
    void aFileSplitsOnAnyLineEndingOrOnItsDelimiter() {
        assertThat(values(RecordFile.split("\ufeffa\r\nbb\n\nc\rd".getBytes(UTF_8), null)))
                .containsExactly("a", "bb", "c", "d");
        assertThat(values(RecordFile.split("a\r\nb\r\n".getBytes(UTF_8), "\n"))).containsExactly("a", "b");
        assertThat(values(RecordFile.split(new byte[] {0, '\n', -1, '|', '|', '\r'}, "||")))
                .containsExactly("\0\n\u00ff", "\r");
        assertThat(values(RecordFile.split("a\nb\n".getBytes(UTF_8), ""))).containsExactly("a\nb\n");
        assertThatThrownBy(() -> RecordFile.split("\n\n".getBytes(UTF_8), null))
                .hasMessage("records.file holds no records");
    }
}
