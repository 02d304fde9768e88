package io.kafkabench.core.spec;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.kubernetes.api.model.AnyType;
import io.fabric8.kubernetes.api.model.KubernetesResource;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.RecordFields;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.text.Problem;
import io.kafkabench.protocol.text.Spelling;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns JSON into a spec, and checks it against the annotations that the CRD's schema is generated from. A local run
 * thus refuses what the API server would, and a resource stored under another schema affects no other resource.
 */
public final class SpecReader {
    public static final int MAX_CHARACTERS = 400_000;
    public static final int MAX_PARTS = 30_000;

    /** The operator puts this in place of a spec beyond those limits, which it does not load. */
    public static final JsonNode TOO_LARGE =
            JsonNodeFactory.instance.objectNode().put("tooLarge", true);

    private final List<Problem> problems = new ArrayList<>();

    private SpecReader() {}

    public static BenchmarkSpec read(JsonNode spec) {
        if (spec.equals(TOO_LARGE)) {
            throw new InvalidSpecException(
                    "spec",
                    null,
                    "is too large. It may have " + Decimals.count(MAX_CHARACTERS) + " characters and "
                            + Decimals.count(MAX_PARTS) + " keys and values");
        }
        SpecReader reader = new SpecReader();
        JsonNode clean = reader.value(
                "spec",
                spec.isMissingNode() || spec.isNull() ? JsonNodeFactory.instance.objectNode() : spec,
                BenchmarkSpec.class);
        if (!reader.problems.isEmpty()) {
            throw new InvalidSpecException(reader.problems);
        }
        return RecordBinder.bind(clean, BenchmarkSpec.class);
    }

    private JsonNode value(String path, JsonNode node, Type type) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            return generic.getRawType() == List.class ? list(path, node, arguments[0]) : map(path, node, arguments[1]);
        }
        Class<?> raw = (Class<?>) type;
        if (raw.isRecord()) {
            return object(path, node, raw);
        } else if (raw == AnyType.class) {
            return node.isNull() ? refuse(path, null, "needs a value") : node;
        } else if (KubernetesResource.class.isAssignableFrom(raw)) {
            return PodFields.check(path, node, raw, problems);
        } else if (!node.isValueNode() || node.isNull()) {
            return refuse(path, node, "must be a single value");
        }
        return scalar(path, node, raw);
    }

    private JsonNode scalar(String path, JsonNode node, Class<?> type) {
        String text = node.asText().strip();
        if (type.isEnum()) {
            List<String> names = Arrays.stream(type.getEnumConstants())
                    .map(constant -> Documents.JSON.valueToTree(constant).asText())
                    .toList();
            return names.contains(text)
                    ? TextNode.valueOf(text)
                    : refuse(path, node, "is not one of " + String.join(", ", names));
        } else if (type == Boolean.class) {
            return text.matches("(?i)true|false")
                    ? BooleanNode.valueOf(Boolean.parseBoolean(text))
                    : refuse(path, node, "must be true or false");
        } else if (type == String.class) {
            return TextNode.valueOf(node.asText());
        }
        if (text.matches("-?" + Decimals.PATTERN)
                && Decimals.parse(text).stripTrailingZeros().scale() <= 0) {
            return BigIntegerNode.valueOf(Decimals.parse(text).toBigInteger());
        }
        return refuse(path, node, "must be a whole number");
    }

    private JsonNode object(String path, JsonNode node, Class<?> type) {
        if (!node.isObject()) {
            return refuse(path, node, "must be a set of fields");
        }
        ObjectNode clean = JsonNodeFactory.instance.objectNode();
        List<String> names =
                RecordFields.of(type).stream().map(RecordComponent::getName).toList();
        node.fieldNames().forEachRemaining(name -> {
            if (!names.contains(name)) {
                refuse(path + "." + name, null, "no such field; " + Spelling.suggest(name, names));
            }
        });
        for (RecordComponent component : RecordFields.of(type)) {
            String field = path + "." + component.getName();
            if (node.hasNonNull(component.getName())) {
                JsonNode value = value(field, node.get(component.getName()), component.getGenericType());
                if (!value.isNull()) {
                    checkBounds(field, value, component.getAccessor());
                }
                clean.set(component.getName(), value);
            } else if (component.getAccessor().isAnnotationPresent(Required.class)) {
                refuse(field, null, "is required");
            }
        }
        return clean;
    }

    private JsonNode list(String path, JsonNode node, Type item) {
        if (!node.isArray()) {
            return refuse(path, node, "must be a list");
        }
        ArrayNode clean = JsonNodeFactory.instance.arrayNode();
        node.forEach(element -> clean.add(value(path + "[" + clean.size() + "]", element, item)));
        return clean;
    }

    private JsonNode map(String path, JsonNode node, Type item) {
        if (!node.isObject()) {
            return refuse(path, null, "must be a map of keys to values");
        }
        ObjectNode clean = JsonNodeFactory.instance.objectNode();
        node.properties()
                .forEach(
                        entry -> clean.set(entry.getKey(), value(path + "." + entry.getKey(), entry.getValue(), item)));
        return clean;
    }

    private void checkBounds(String path, JsonNode value, Method accessor) {
        Min min = accessor.getAnnotation(Min.class);
        Max max = accessor.getAnnotation(Max.class);
        if (min != null && max != null && (value.asDouble() < min.value() || value.asDouble() > max.value())) {
            refuse(path, value, "must be from " + Decimals.exact(min.value()) + " to " + Decimals.exact(max.value()));
        }
        Size size = accessor.getAnnotation(Size.class);
        int length = value.isTextual() ? value.asText().length() : value.size();
        if (size != null && (length < size.min() || length > size.max())) {
            refuse(
                    path,
                    value,
                    "must have from " + size.min() + " to " + size.max()
                            + (value.isTextual() ? " characters" : " entries") + ", not " + length);
        }
        var pattern = accessor.getAnnotation(Pattern.class);
        if (pattern != null && !value.asText().matches(pattern.value())) {
            refuse(path, value, "must match " + pattern.value());
        }
    }

    private JsonNode refuse(String path, @Nullable JsonNode value, String remedy) {
        problems.add(new Problem(path, value != null && value.isValueNode() ? value.asText() : null, remedy));
        return NullNode.getInstance();
    }
}
