package io.kafkabench.worker.records;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;

/** Works out how deeply the smallest value of each type in a schema is nested, so that generating one always ends. */
final class AvroDepths {
    private static final int NO_VALUE = Integer.MAX_VALUE;

    private final Schema root;
    private final List<Schema> types = new ArrayList<>();
    private final IdentityHashMap<Schema, Integer> records = new IdentityHashMap<>();

    AvroDepths(Schema root) {
        this.root = root;
        collect(root);
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Map.Entry<Schema, Integer> record : records.entrySet()) {
                int deepest = record.getKey().getFields().stream()
                        .mapToInt(field -> of(field.schema()))
                        .max()
                        .orElse(0);
                if (deepest < record.getValue() - 1) {
                    record.setValue(deepest + 1);
                    changed = true;
                }
            }
        }
    }

    /** Returns every type in the schema, the root included. */
    List<Schema> types() {
        return types;
    }

    private void collect(Schema schema) {
        types.add(schema);
        switch (schema.getType()) {
            case RECORD -> {
                if (records.putIfAbsent(schema, NO_VALUE) == null) {
                    schema.getFields().forEach(field -> collect(field.schema()));
                }
            }
            case UNION -> schema.getTypes().forEach(this::collect);
            case ARRAY -> collect(schema.getElementType());
            case MAP -> collect(schema.getValueType());
            default -> {}
        }
    }

    int of(Schema schema) {
        return switch (schema.getType()) {
            case RECORD -> requireNonNull(records.get(schema));
            case UNION -> schema.getTypes().stream().mapToInt(this::of).min().orElse(NO_VALUE);
            case ENUM -> schema.getEnumSymbols().isEmpty() ? NO_VALUE : 0;
            default -> 0;
        };
    }

    boolean hasValues(Schema schema) {
        return of(schema) != NO_VALUE;
    }

    Optional<String> problem() {
        return hasValues(root)
                ? Optional.empty()
                : Optional.of(
                        "no value can match it, because a record must contain itself, or a union or an enum is empty. Allow null there");
    }
}
