package io.kafkabench.api.exchange;

import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Rejects a parsed document that has a null anywhere except in a {@code @Nullable} record component. */
final class Completeness {
    private static final Map<RecordComponent, Boolean> NULLABLE = new ConcurrentHashMap<>();

    private Completeness() {}

    static void require(@Nullable Object value) {
        if (value == null) {
            throw new BadDocumentException("it holds a null");
        } else if (value instanceof Collection<?> items) {
            items.forEach(Completeness::require);
        } else if (value instanceof Map<?, ?> map) {
            require(map.values());
        } else if (value instanceof Record) {
            for (RecordComponent component : RecordFields.of(value.getClass())) {
                require(value, component);
            }
        }
    }

    private static void require(Object owner, RecordComponent component) {
        try {
            Object value = component.getAccessor().invoke(owner);
            if (value != null) {
                require(value);
            } else if (!NULLABLE.computeIfAbsent(
                    component, each -> each.getAnnotatedType().isAnnotationPresent(Nullable.class))) {
                throw new BadDocumentException("it lacks " + component.getName());
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.toString(), e);
        }
    }
}
