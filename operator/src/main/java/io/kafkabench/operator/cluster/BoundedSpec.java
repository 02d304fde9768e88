package io.kafkabench.operator.cluster;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import io.kafkabench.core.spec.SpecReader;
import java.io.IOException;

/** Loads a spec only if it is within the limits. The API server takes any JSON in an untyped field, and a tree of it could fill the heap. */
public final class BoundedSpec extends JsonDeserializer<JsonNode> {
    @Override
    public JsonNode deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        TokenBuffer copy = context.bufferForInputBuffering(parser);
        long characters = 0;
        int parts = 0;
        int depth = 0;
        boolean fits = true;
        for (JsonToken token = parser.currentToken(); ; token = parser.nextToken()) {
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            if (fits) {
                characters += parser.getTextLength();
                parts += token.isStructEnd() ? 0 : 1;
                fits = characters <= SpecReader.MAX_CHARACTERS && parts <= SpecReader.MAX_PARTS;
                copy.copyCurrentEvent(parser);
            }
            if (depth == 0) {
                return fits ? context.readTree(copy.asParserOnFirstToken()) : SpecReader.TOO_LARGE.deepCopy();
            }
        }
    }
}
