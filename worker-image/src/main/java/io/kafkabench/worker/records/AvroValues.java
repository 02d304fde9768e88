package io.kafkabench.worker.records;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** Generates valid and varied values from an Avro schema. Their tracking IDs go in a header, so they stay valid. */
public final class AvroValues {
    /** Confluent's wire format starts a value with a zero byte and the schema's ID. */
    private static final int PREFIX_BYTES = 1 + Integer.BYTES;

    private static final int BYTES_PER_ENTRY = 16;
    private static final int MAX_ITEMS = 5;
    private static final int NULL_PERCENT = 20;

    /** After this many fields and items, a value is finished in the shortest way. */
    private static final int MAX_PARTS = 2000;

    private static final int MAX_VALUE_BYTES = 16 << 20;

    private final int maxDepth;
    private final AvroDepths depths;
    private final SplittableRandom random;
    private final AvroScalars scalars;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);

    /** For each record type, how many of it enclose the part that is being written. */
    private final IdentityHashMap<Schema, Integer> open = new IdentityHashMap<>();

    /** The answers of {@link #mayEnter} at this place. Without them, a type that is used twice would double the work. */
    private final IdentityHashMap<Schema, Boolean> enterable = new IdentityHashMap<>();

    private int parts;

    private AvroValues(Schema schema, int maxDepth, long seed) {
        this.maxDepth = maxDepth;
        this.depths = new AvroDepths(schema);
        this.random = new SplittableRandom(seed);
        this.scalars = new AvroScalars(random, out);
    }

    /** With a {@code schemaId}, the values are in Confluent's wire format. {@code needed} is as in {@link Payloads#of}. */
    public static Payloads generate(RecordPlan plan, Schema schema, @Nullable Integer schemaId, double needed) {
        AvroValues generator =
                new AvroValues(schema, requireNonNull(plan.avro()).maxDepth(), plan.seed());
        ByteStrings.Builder values = new ByteStrings.Builder(plan.poolBytes());
        byte[] prefix = schemaId == null
                ? new byte[0]
                : ByteBuffer.allocate(PREFIX_BYTES).putInt(1, schemaId).array();
        for (long count = 0;
                count == 0 || (count < needed && values.length() + count * BYTES_PER_ENTRY < plan.poolBytes());
                count++) {
            values.add(generator.next(prefix, schema));
        }
        return Payloads.around(plan, values.build(), TrackingId.Place.Header);
    }

    /** Replaces the ID in values that are in the wire format. Call it before the producers start. */
    public static void setSchemaId(Payloads payloads, int schemaId) {
        ByteBuffer all = ByteBuffer.wrap(payloads.values().bytes());
        for (int i = 0; i < payloads.count(); i++) {
            all.putInt(payloads.values().start(i) + 1, schemaId);
        }
    }

    private ByteBuffer next(byte[] prefix, Schema schema) {
        bytes.reset();
        bytes.writeBytes(prefix);
        parts = 0;
        try {
            write(schema, "", false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ByteBuffer.wrap(bytes.toByteArray());
    }

    private void write(Schema schema, String field, boolean finishing) throws IOException {
        boolean shortest = ++parts > MAX_PARTS || finishing;
        if (Math.max(bytes.size(), parts) > MAX_VALUE_BYTES
                || (schema.getType() == Schema.Type.FIXED && schema.getFixedSize() > MAX_VALUE_BYTES)) {
            throw new WorkerException(
                    Reason.SchemaInvalid,
                    "records.avro: the schema's values would be larger than 16MiB. Use a smaller schema");
        }
        switch (schema.getType()) {
            case RECORD -> {
                int depth = open.merge(schema, 1, Integer::sum);
                for (Schema.Field each : schema.getFields()) {
                    write(each.schema(), each.name(), shortest || depth > maxDepth);
                }
                open.put(schema, depth - 1);
            }
            case UNION -> {
                int branch = branch(schema.getTypes(), shortest);
                out.writeIndex(branch);
                write(schema.getTypes().get(branch), field, shortest);
            }
            case ARRAY -> writeItems(schema.getElementType(), field, shortest, false);
            case MAP -> writeItems(schema.getValueType(), field, shortest, true);
            default -> scalars.write(schema, field);
        }
    }

    /** Arrays and maps have the same encoding, except that each of a map's items starts with its key. */
    private void writeItems(Schema item, String field, boolean shortest, boolean map) throws IOException {
        enterable.clear();
        int count = shortest || !mayEnter(item) ? 0 : random.nextInt(MAX_ITEMS + 1);
        out.writeArrayStart();
        out.setItemCount(count);
        for (int i = 0; i < count; i++) {
            out.startItem();
            if (map) {
                out.writeString(scalars.mapKey(i));
            }
            write(item, field, false);
        }
        out.writeArrayEnd();
    }

    private int branch(List<Schema> types, boolean shortest) {
        enterable.clear();
        int[] allowed = IntStream.range(0, types.size())
                .filter(i -> mayEnter(types.get(i)))
                .toArray();
        if (shortest || allowed.length == 0) {
            return IntStream.range(0, types.size())
                    .boxed()
                    .min(Comparator.comparingInt(i -> depths.of(types.get(i))))
                    .orElseThrow();
        }
        boolean wantsNull = random.nextInt(100) < NULL_PERCENT;
        int[] wanted = Arrays.stream(allowed)
                .filter(i -> (types.get(i).getType() == Schema.Type.NULL) == wantsNull)
                .toArray();
        int[] choices = wanted.length == 0 ? allowed : wanted;
        return choices[random.nextInt(choices.length)];
    }

    /** Returns false if the type has no value that keeps to {@code maxDepth} here. */
    private boolean mayEnter(Schema schema) {
        Boolean known = enterable.get(schema);
        if (known == null) {
            known = keepsToDepth(schema);
            enterable.put(schema, known);
        }
        return known;
    }

    private boolean keepsToDepth(Schema schema) {
        return switch (schema.getType()) {
            case UNION -> schema.getTypes().stream().anyMatch(this::mayEnter);
            case RECORD ->
                depths.hasValues(schema)
                        && open.getOrDefault(schema, 0) < maxDepth
                        && schema.getFields().stream()
                                .map(Schema.Field::schema)
                                .filter(type -> depths.of(type) > 0)
                                .allMatch(type -> mayFinish(type, depths.of(schema)));
            default -> depths.hasValues(schema);
        };
    }

    /** Looks only at the types that are less deep than their parent, so that it ends. */
    private boolean mayFinish(Schema schema, int parentDepth) {
        return schema.getType() == Schema.Type.UNION
                ? schema.getTypes().stream().anyMatch(type -> mayFinish(type, parentDepth))
                : depths.of(schema) < parentDepth && mayEnter(schema);
    }
}
