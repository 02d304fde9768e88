package io.kafkabench.core.spec;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.RecordFields;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Builds a spec's records from JSON that {@link SpecReader} has checked. Jackson would first inspect every type that a
 * spec can hold, Kubernetes' among them, which is a fifth of the time that the command takes to start.
 */
final class RecordBinder {
    private RecordBinder() {}

    static <T extends Record> T bind(JsonNode node, Class<T> type) {
        List<RecordComponent> components = RecordFields.of(type);
        try {
            return type.getDeclaredConstructor(
                            components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new))
                    .newInstance(components.stream()
                            .map(each -> node.hasNonNull(each.getName())
                                    ? value(node.get(each.getName()), each.getGenericType())
                                    : null)
                            .toArray());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Object value(JsonNode node, Type type) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            if (generic.getRawType() == List.class) {
                return node.valueStream().map(item -> value(item, arguments[0])).toList();
            }
            Map<String, Object> map = new LinkedHashMap<>();
            node.forEachEntry((key, item) -> map.put(key, value(item, arguments[1])));
            return map;
        }
        Class<?> raw = (Class<?>) type;
        return raw.isRecord()
                ? bind(node, raw.asSubclass(Record.class))
                : raw == String.class ? node.asText() : Documents.JSON.convertValue(node, raw);
    }
}
