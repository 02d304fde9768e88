package io.kafkabench.api.units;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
    @ParameterizedTest
    @CsvSource({
        "90s, PT1M30S",
        "1m30s, PT1M30S",
        "1.5m, PT1M30S",
        "250us, PT0.00025S",
        "7d, PT168H",
        "0, PT0S",
        "1h 30m, PT1H30M",
        "10 ms, PT0.01S"
    })
    void parsesDurations(String text, Duration expected) {
        assertThat(Durations.parse(text)).contains(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "30", "5 parsecs", "-1s", "1sm", "s", "1.s", "PT30S"})
    void refusesTextThatIsNotADuration(String text) {
        assertThat(Durations.parse(text)).isEmpty();
    }

    @Property(seed = "1")
    void aFormattedDurationParsesBack(@ForAll @LongRange(max = 40L * 86_400_000_000L) long micros) {
        Duration duration = Duration.of(micros, ChronoUnit.MICROS);
        assertThat(Durations.parse(Durations.format(duration))).contains(duration);
    }

    @Property(seed = "2")
    void anyTextIsRefusedOrReadAsSomethingSensible(
            @ForAll
                    @Chars({'0', '1', '9', '.', ',', 'e', 'E', '-', 's', 'm', 'd', 'K', 'i', 'B', '/', ' '})
                    @StringLength(max = 12)
                    String text) {
        ByteSizes.parse(text).ifPresent(bytes -> assertThat(bytes).isNotNegative());
        Rate.parse(text)
                .ifPresent(rate -> assertThat(rate instanceof Rate.Bytes).isEqualTo(text.matches(".*[Bi]/s *")));
        Durations.parse(text)
                .ifPresent(duration -> assertThat(duration.isNegative()).isFalse());
    }

    @ParameterizedTest
    @CsvSource({
        "512, 512",
        "1KiB, 1024",
        "1Ki, 1024",
        "1kB, 1000",
        "10 MB, 10000000",
        "1.5MiB, 1572864",
        "100GiB, 107374182400",
        "'1,024', 1024"
    })
    void sizesDistinguishDecimalFromBinaryUnits(String text, long bytes) {
        assertThat(ByteSizes.parse(text).orElseThrow().longValueExact()).isEqualTo(bytes);
    }

    @Test
    void ratesAreRecordsUnlessTheyNameBytes() {
        assertThat(Rate.parse("0.5")).contains(new Rate.Records(0.5));
        assertThat(Rate.parse("60,000/s")).contains(new Rate.Records(60_000));
        assertThat(Rate.parse("10 MB/s")).contains(new Rate.Bytes(10_000_000));
        assertThat(Rate.parse("100MiB/s")).contains(new Rate.Bytes(104_857_600));
        assertThat(Rate.parse("Unlimited")).contains(new Rate.Unlimited());
        assertThat(Stream.of("10M", "10M/s", "1,5", "10Mb/s", "-1").map(Rate::parse))
                .allMatch(Optional::isEmpty);
    }
}
