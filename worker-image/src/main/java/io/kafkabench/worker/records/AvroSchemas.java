package io.kafkabench.worker.records;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.spec.AvroSpec;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.text.TextFiles;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.runtime.WorkerException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.LogicalTypes;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** Reads an Avro schema, and says where in its text a mistake is. */
public final class AvroSchemas {
    private static final int MAX_MESSAGE = 200;

    private AvroSchemas() {}

    /** Returns the schema that the spec holds or that its ConfigMap has. Throws {@link WorkerException} if it is invalid. */
    public static Schema parse(AvroSpec spec, Mounts mounts) {
        if (spec.schema() != null) {
            return parse("records.avro.schema", spec.schema(), AvroSchemas::parseStrictly);
        }
        String name = "records.avro (" + spec.key() + ")";
        String text = TextFiles.decode(mounts.configMap(requireNonNull(spec.configMap()), requireNonNull(spec.key())))
                .orElseThrow(() -> new WorkerException(
                        Reason.SchemaInvalid, name + " is not text in UTF-8 or UTF-16. Save it as UTF-8"));
        return parse(name, text, AvroSchemas::parseStrictly);
    }

    /** Warns of a schema that was written for Confluent's Datagen, whose hints would change the values and their size. */
    public static Optional<Finding> ignoredHints(Schema schema) {
        return Optional.of(new Finding(
                        Reason.SettingIgnored,
                        "The schema has arg.properties, which are hints for Datagen, and kafkabench ignores them",
                        "For such values, use records.sample or records.file"))
                .filter(warning -> schema.toString().contains("\"arg.properties\""));
    }

    /** Avro itself ignores a logical type with a mistake, and its values would then be of the plain type. */
    private static Schema parseStrictly(String text) {
        Schema schema = new Schema.Parser().parse(text);
        new AvroDepths(schema).types().forEach(LogicalTypes::fromSchema);
        return schema;
    }

    /** {@code references} are the schemas that define the types which this one uses, each after those that it needs. */
    public static Schema parse(String name, String text, List<String> references) {
        return parse(name, text, json -> {
            // A registry may hold old schemas with names and defaults that Avro's parser no longer accepts.
            Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
            references.forEach(parser::parse);
            return parser.parse(json);
        });
    }

    private static Schema parse(String name, String text, Function<String, Schema> parse) {
        SchemaText source = new SchemaText(text);
        source.syntaxError().ifPresent(error -> {
            throw invalid(name, error);
        });
        Optional<String> problem = problem(parse, text);
        if (problem.isPresent()) {
            // Avro gives no position. The culprit is the first field with which the schema has the same problem.
            throw invalid(
                    name,
                    source.firstPlaceWhere(start ->
                                    problem(parse, start).map(AvroSchemas::gist).equals(problem.map(AvroSchemas::gist)))
                            + ": " + problem.get());
        }
        return parse.apply(text);
    }

    private static Optional<String> problem(Function<String, Schema> parse, String text) {
        try {
            return new AvroDepths(parse.apply(text)).problem();
        } catch (RuntimeException e) {
            String message = ErrorClassifier.message(e).replaceAll("\\s+", " ");
            return Optional.of(message.length() > MAX_MESSAGE ? message.substring(0, MAX_MESSAGE) + "..." : message);
        } catch (StackOverflowError e) {
            return Optional.of("it is nested too deeply");
        }
    }

    /** Leaves out the JSON that a message quotes, which changes when the schema is cut short. */
    private static String gist(String message) {
        return message.replaceFirst("[{\\[].*", "");
    }

    private static WorkerException invalid(String name, String problem) {
        return new WorkerException(Reason.SchemaInvalid, name + " is not a usable Avro schema. At " + problem);
    }
}
