package io.kafkabench.api.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Reads and writes JSON documents. In a stored result, fields from a later release are ignored. */
public final class Documents {
    /** Every stored result carries this format version. */
    public static final int FORMAT = 1;

    public static final ObjectMapper JSON = JsonMapper.builder()
            .addModule(new JavaTimeModule())
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS, SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.NON_NULL))
            .build();

    /** Workers write the reports that the operator decompresses, so this limit protects the operator's heap. */
    private static final int MAX_UNPACKED_BYTES = 16 << 20;

    private Documents() {}

    public static String write(Object document) {
        try {
            return JSON.writeValueAsString(document);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Throws {@link BadDocumentException} unless the text is a complete result in a known format version. */
    public static <T extends Record> T read(String text, Class<T> type) {
        JsonNode tree = parse(text);
        int format = tree.path("format").asInt();
        if (format < 1 || format > FORMAT) {
            throw new BadDocumentException(
                    format < 1 ? "it has no format version" : "its format, " + format + ", is from a later release");
        }
        return convert(tree, type);
    }

    public static JsonNode parse(String text) {
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw new BadDocumentException("it is not JSON: " + e.getOriginalMessage());
        }
    }

    public static <T extends Record> T convert(JsonNode tree, Class<T> type) {
        try {
            T document = JSON.treeToValue(tree, type);
            Completeness.require(document);
            return document;
        } catch (JsonMappingException e) {
            String path = e.getPath().stream()
                    .map(step -> step.getFieldName() != null ? "." + step.getFieldName() : "[" + step.getIndex() + "]")
                    .collect(Collectors.joining());
            throw new BadDocumentException(
                    path.isEmpty() ? e.getOriginalMessage() : path.substring(1) + " is missing or malformed");
        } catch (JsonProcessingException e) {
            throw new BadDocumentException(e.getOriginalMessage());
        }
    }

    public static byte[] pack(Object document) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(write(document).getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    public static <T extends Record> T unpack(byte[] packed, Class<T> type) {
        return read(unpack(packed), type);
    }

    public static String unpack(byte[] packed) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            return new String(in.readNBytes(MAX_UNPACKED_BYTES), UTF_8);
        } catch (IOException e) {
            throw new BadDocumentException("it is not gzip: " + e.getMessage());
        }
    }
}
