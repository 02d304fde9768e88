package io.kafkabench.api.exchange;

import java.lang.reflect.RecordComponent;
import java.util.List;

/** Lists a record's components. Java would look them up, and parse their annotations, again on each call. */
public final class RecordFields {
    private static final ClassValue<List<RecordComponent>> COMPONENTS = new ClassValue<>() {
        @Override
        protected List<RecordComponent> computeValue(Class<?> type) {
            return List.of(type.getRecordComponents());
        }
    };

    private RecordFields() {}

    public static List<RecordComponent> of(Class<?> type) {
        return COMPONENTS.get(type);
    }
}
