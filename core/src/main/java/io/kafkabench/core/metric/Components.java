package io.kafkabench.core.metric;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a record's component by its name. */
final class Components {
    private static final ClassValue<Map<String, Method>> ACCESSORS = new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
            return Arrays.stream(type.getRecordComponents())
                    .collect(Collectors.toMap(RecordComponent::getName, RecordComponent::getAccessor));
        }
    };

    private Components() {}

    /** Returns null if there is no record, or it has no such component. */
    static @Nullable Object get(@Nullable Object record, String name) {
        try {
            Method accessor =
                    record == null ? null : ACCESSORS.get(record.getClass()).get(name);
            return accessor == null ? null : accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.toString(), e);
        }
    }
}
