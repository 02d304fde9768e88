package io.kafkabench.worker.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.github.luben.zstd.Zstd;
import io.kafkabench.api.spec.AvroSpecBuilder;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.RecordPlanBuilder;
import io.kafkabench.worker.connection.Mounts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the generated values back with Avro's own reader, which shares no code with the generator. */
class AvroValuesTest {
    private static final String EVERYTHING = """
            {"type": "record", "name": "All", "fields": [
              {"name": "id", "type": {"type": "string", "logicalType": "uuid"}},
              {"name": "kind", "type": {"type": "enum", "name": "Kind", "symbols": ["A", "B", "C"]}},
              {"name": "either", "type": ["null", "int", "string", {"type": "array", "items": "boolean"}]},
              {"name": "tags", "type": {"type": "map", "values": ["float", "double"]}},
              {"name": "price", "type": {"type": "bytes", "logicalType": "decimal", "precision": 4, "scale": 2}},
              {"name": "small", "type": {"type": "fixed", "name": "Small", "size": 1, "logicalType": "decimal", "precision": 2}},
              {"name": "big", "type": {"type": "bytes", "logicalType": "big-decimal"}},
              {"name": "day", "type": {"type": "int", "logicalType": "date"}},
              {"name": "clock", "type": {"type": "long", "logicalType": "time-micros"}},
              {"name": "seen", "type": {"type": "long", "logicalType": "timestamp-nanos"}},
              {"name": "inner", "type": {"type": "record", "name": "Inner", "fields": [{"name": "raw", "type": "bytes"}, {"name": "note", "type": "string"}]}}]}
            """;

    private static RecordPlan plan(String schema, int maxDepth, long seed) {
        return RecordPlanBuilder.builder(new RecordPlan(
                        1024,
                        PayloadKind.Random,
                        100,
                        null,
                        KeyDistribution.None,
                        1,
                        seed,
                        null,
                        null,
                        null,
                        null,
                        null))
                .avro(new RecordPlan.Avro(
                        AvroSpecBuilder.builder().schema(schema).build(), maxDepth, List.of()))
                .build();
    }

    private static Payloads generate(String schema, int maxDepth, long seed, double count) {
        return Payloads.of(plan(schema, maxDepth, seed), count, new Mounts(Path.of("none")));
    }

    private static List<GenericRecord> decoded(String text, int maxDepth) throws IOException {
        Schema schema = new Schema.Parser().parse(text);
        GenericData data = new GenericData();
        Stream.of(
                        new Conversions.UUIDConversion(),
                        new Conversions.DecimalConversion(),
                        new Conversions.BigDecimalConversion(),
                        new TimeConversions.DateConversion(),
                        new TimeConversions.TimeMicrosConversion(),
                        new TimeConversions.TimestampNanosConversion())
                .forEach(data::addLogicalTypeConversion);
        ByteStrings values = generate(text, maxDepth, 0, 500).values();
        List<GenericRecord> records = new ArrayList<>();
        for (int i = 0; i < values.count(); i++) {
            var decoder = DecoderFactory.get().binaryDecoder(values.copy(i, new byte[0]), null);
            records.add(new GenericDatumReader<GenericRecord>(schema, schema, data).read(null, decoder));
            assertThat(decoder.isEnd()).isTrue();
        }
        return records;
    }

    @Test
    void everyTypeIsValidAndVaried() throws IOException {
        List<GenericRecord> records = decoded(EVERYTHING, 3);

        assertThat(records).hasSize(500).allSatisfy(record -> {
            assertThat(((UUID) record.get("id")).version()).isEqualTo(4);
            assertThat(((BigDecimal) record.get("price")).precision()).isLessThanOrEqualTo(4);
            assertThat((BigDecimal) record.get("small")).isBetween(BigDecimal.ZERO, BigDecimal.valueOf(99));
            assertThat((Instant) record.get("seen")).isBetween("2020-01-01T00:00:00Z", "2030-01-01T00:00:00Z");
        });
        assertThat(records.stream().map(record -> record.get("kind")).distinct())
                .hasSize(3);
        assertThat(records.stream()
                        .map(record -> record.get("either") == null
                                ? "null"
                                : record.get("either").getClass())
                        .distinct())
                .hasSize(4);
        assertThat(records.get(0).getSchema().getFields())
                .allSatisfy(field -> assertThat(records.stream()
                                .map(record -> String.valueOf(record.get(field.pos())))
                                .distinct()
                                .count())
                        .isGreaterThan(2));
    }

    private static int depth(Object value) {
        if (value instanceof GenericRecord record) {
            return (record.getSchema().getName().equals("Node") ? 1 : 0)
                    + record.getSchema().getFields().stream()
                            .mapToInt(field -> depth(record.get(field.pos())))
                            .max()
                            .orElse(0);
        }
        Collection<?> items =
                value instanceof Map<?, ?> map ? map.values() : value instanceof Collection<?> list ? list : List.of();
        return items.stream().mapToInt(AvroValuesTest::depth).max().orElse(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "['Node', 'null']",
                "{'type': 'array', 'items': 'Node'}",
                "{'type': 'map', 'values': ['Node']}",
                "['null', {'type': 'record', 'name': 'Link', 'fields': [{'name': 'to', 'type': 'Node'}]}]",
                "['null', {'type': 'record', 'name': 'Link', 'fields': [{'name': 'to', 'type': ['Node']}]}]"
            })
    void recursionReachesItsBoundAndStopsThere(String type) throws IOException {
        String schema = ("{'type': 'record', 'name': 'Node', 'fields': [{'name': 'next', 'type': " + type + "}]}")
                .replace('\'', '"');
        for (int bound : List.of(1, 4)) {
            assertThat(decoded(schema, bound).stream()
                            .mapToInt(AvroValuesTest::depth)
                            .max())
                    .hasValue(bound);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "values": ["float", | "values": ["flaot",             | line 5, column 3, in the field tags   | flaot
            "A", "B"            | "A", "A"                        | line 3, column 3, in the field kind   | Duplicate
            "name": "note"      | "name": "raw"                   | line 12, column 110, in the field raw | Duplicate
            "type": "bytes"},   | "type": "bytes", "default": 5}, | line 12, column 76, in the field raw  | default
            "type": "bytes"},   | "type": "All"},                 | line 12, column 76, in the field raw  | contain itself
            "precision": 4      | "precision": "4"                | line 6, column 3, in the field price  | precision
            "name": "day",      | "name": "day"                   | line 9, column 18                     | not valid JSON
            , "name": "All"     | ``                              | the top level                         | name
            """)
    void aMistakeIsReportedWithItsPlace(String right, String wrong, String place, String cause) {
        assertThatThrownBy(() -> generate(EVERYTHING.replace(right, wrong), 3, 0, 1))
                .hasMessageContainingAll("At " + place + ": ", cause);
    }

    private static int zstd(Stream<byte[]> values) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        values.forEach(all::writeBytes);
        return Zstd.compress(all.toByteArray()).length;
    }

    /** A producer goes round the pool. The batch here starts near its end, and is four times Kafka's usual limit. */
    @Test
    void thePoolCompressesAsFreshRecordsDo() {
        Payloads pool = generate(EVERYTHING, 3, 0, Double.POSITIVE_INFINITY);
        int records = (int) (4_000_000 / pool.meanBytes());
        Payloads fresh = generate(EVERYTHING, 3, 1, records);

        assertThat((double) zstd(IntStream.range(0, records)
                        .mapToObj(i -> pool.values().copy((pool.count() - 100 + i) % pool.count(), new byte[0]))))
                .isCloseTo(
                        zstd(IntStream.range(0, records)
                                .mapToObj(i -> fresh.values().copy(i, new byte[0]))),
                        withinPercentage(10));
    }
}
