package io.kafkabench.worker.records;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Knows where each field of an Avro schema is in its JSON text. */
final class SchemaText {
    private static final ObjectMapper JSON =
            JsonMapper.builder().enable(JsonReadFeature.ALLOW_JAVA_COMMENTS).build();

    private final String text;
    private final List<Field> fields = new ArrayList<>();
    private @Nullable String syntaxError;

    private record Field(JsonPointer pointer, String place) {}

    SchemaText(String text) {
        this.text = text;
        try (JsonParser parser = JSON.createParser(text)) {
            read(parser);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void read(JsonParser parser) throws IOException {
        try {
            if (parser.nextToken() == null) {
                syntaxError = "line 1: it is empty";
                return;
            }
            while (!parser.getParsingContext().inRoot()) {
                JsonPointer pointer = parser.nextToken() == JsonToken.START_OBJECT
                        ? parser.getParsingContext().pathAsPointer()
                        : JsonPointer.empty();
                if (pointer.toString().matches(".*/fields/\\d+")
                        && !pointer.toString().contains("/default/")) {
                    fields.add(new Field(pointer, place(parser.currentTokenLocation())));
                }
            }
            if (parser.nextToken() != null) {
                syntaxError = place(parser.currentTokenLocation()) + ": there is more text after the schema";
            }
        } catch (JsonProcessingException e) {
            syntaxError =
                    place(requireNonNullElse(e.getLocation(), parser.currentLocation())) + ": it is not valid JSON: "
                            + e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for \\w+ starting) at.*", "");
        }
    }

    private static String place(JsonLocation location) {
        return "line " + location.getLineNr() + ", column " + location.getColumnNr();
    }

    Optional<String> syntaxError() {
        return Optional.ofNullable(syntaxError);
    }

    /** Returns the place of the first field for which the schema up to and including it meets the condition. */
    String firstPlaceWhere(Predicate<String> condition) {
        int low = 0;
        int high = fields.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (condition.test(withFirst(middle).toString())) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        if (low == 0) {
            return "the top level";
        }
        Field field = fields.get(low - 1);
        String name = withFirst(low).at(field.pointer()).path("name").asText();
        return field.place() + (name.isEmpty() ? "" : ", in the field " + name);
    }

    private JsonNode withFirst(int count) {
        try {
            JsonNode schema = JSON.readTree(text);
            for (int i = fields.size() - 1; i >= count; i--) {
                JsonPointer pointer = fields.get(i).pointer();
                if (schema.at(pointer.head()) instanceof ArrayNode siblings) {
                    siblings.remove(pointer.last().getMatchingIndex());
                }
            }
            return schema;
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
