package io.kafkabench.core.spec;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.protocol.text.Problem;
import io.kafkabench.protocol.text.Spelling;
import java.util.List;

/** Checks a value of one of Kubernetes' own types, whose classes would silently accept a misspelled field. */
final class PodFields {
    private static final ObjectMapper STRICT =
            JsonMapper.builder().annotationIntrospector(new NoCatchAll()).build();

    private PodFields() {}

    static JsonNode check(String path, JsonNode node, Class<?> type, List<Problem> problems) {
        try {
            if (node.isObject()) {
                STRICT.treeToValue(node, type);
                return node;
            }
            problems.add(new Problem(path, null, "must be a set of fields, as in a Pod"));
        } catch (UnrecognizedPropertyException e) {
            List<String> known = e.getKnownPropertyIds().stream()
                    .map(Object::toString)
                    .sorted()
                    .toList();
            problems.add(new Problem(
                    path + fieldPath(e), null, "no such field; " + Spelling.suggest(e.getPropertyName(), known)));
        } catch (JsonProcessingException e) {
            problems.add(new Problem(
                    path + (e instanceof JsonMappingException at ? fieldPath(at) : ""),
                    null,
                    "does not have the type that this field has in a Pod"));
        }
        return NullNode.getInstance();
    }

    private static String fieldPath(JsonMappingException e) {
        return e.getPath().stream()
                .map(step -> step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName())
                .collect(joining());
    }

    private static final class NoCatchAll extends JacksonAnnotationIntrospector {
        @Override
        public Boolean hasAnySetter(Annotated member) {
            return false;
        }
    }
}
