package io.kafkabench.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.spec.Syntax;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.protocol.text.Problem;
import io.kafkabench.protocol.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A KafkaBenchmark read from a file, with the file's Secrets and ConfigMaps. Other kinds of document are skipped. */
public final class BenchmarkFile {
    private static final List<String> TOP_FIELDS = List.of("apiVersion", "kind", "metadata", "spec", "status");

    private final String file;
    private final YamlDocument document;

    /** The path of the resource within its document. It is empty unless the resource is an item of a List. */
    private final String prefix;

    private final JsonNode resource;
    private final List<JsonNode> others;

    private record Found(YamlDocument document, String prefix, JsonNode resource) {
        String name() {
            return resource.at("/metadata/name").asText("benchmark");
        }
    }

    private BenchmarkFile(String file, Found found, List<JsonNode> others) {
        this.file = file;
        this.document = found.document();
        this.prefix = found.prefix();
        this.resource = found.resource();
        this.others = others;
    }

    /** Reads the benchmark in the file. If there are several, {@code wanted} must name one. */
    public static BenchmarkFile read(String file, @Nullable String wanted) {
        List<Found> all = new ArrayList<>();
        for (YamlDocument document : YamlDocument.parse(InputFiles.name(file), InputFiles.text(file))) {
            JsonNode items = document.root().path("items");
            IntStream.range(0, items.isArray() ? items.size() : 0)
                    .forEach(i -> all.add(new Found(document, "items[" + i + "].", items.get(i))));
            all.add(new Found(document, "", document.root()));
        }
        List<Found> benchmarks = all.stream()
                .filter(found -> found.resource().path("kind").asText().equals(KafkaBenchmark.KIND))
                .toList();
        List<Found> chosen = benchmarks.stream()
                .filter(found -> wanted == null || found.name().equals(wanted))
                .toList();
        if (benchmarks.isEmpty()) {
            throw new BadInputException(
                    InputFiles.name(file)
                            + ": holds no document with \"kind: KafkaBenchmark\". For another tool's file, see 'kafkabench import --help'");
        } else if (chosen.size() != 1) {
            throw new BadInputException(InputFiles.name(file) + ": holds "
                    + benchmarks.stream().map(Found::name).collect(joining(", ")) + ". Pick one with --name");
        }
        BenchmarkFile read = new BenchmarkFile(
                file, chosen.get(0), all.stream().map(Found::resource).toList());
        read.checkEnvelope();
        return read;
    }

    private void checkEnvelope() {
        List<Problem> problems = new ArrayList<>();
        resource.fieldNames().forEachRemaining(field -> {
            if (!TOP_FIELDS.contains(field)) {
                problems.add(new Problem(
                        field, null, "no such field; indent it under spec, or " + Spelling.suggest(field, TOP_FIELDS)));
            }
        });
        String version = resource.path("apiVersion").asText();
        if (!version.equals(KafkaBenchmark.API_VERSION)) {
            problems.add(new Problem("apiVersion", version, "must be " + KafkaBenchmark.API_VERSION));
        }
        if (resource.hasNonNull("spec") && !resource.get("spec").isObject()) {
            problems.add(new Problem("spec", null, "must be a set of fields"));
        }
        if (!problems.isEmpty()) {
            throw explain(new InvalidSpecException(problems), Set.of());
        }
    }

    public String name() {
        return resource.at("/metadata/name").asText("benchmark");
    }

    public ObjectNode spec() {
        return resource.path("spec") instanceof ObjectNode spec
                ? spec.deepCopy()
                : JsonNodeFactory.instance.objectNode();
    }

    /** Resolves a path relative to the benchmark file. */
    public Path resolve(String path) {
        return file.equals("-") ? Path.of(path) : Path.of(file).resolveSibling(path);
    }

    /** Returns the data of a Secret or ConfigMap in the file, or an empty map if the file does not have it. */
    public Map<String, byte[]> data(String kind, String name) {
        Map<String, byte[]> data = new TreeMap<>();
        boolean secret = kind.equals("Secret");
        for (JsonNode other : others) {
            if (other.path("kind").asText().equals(kind)
                    && other.at("/metadata/name").asText().equals(name)) {
                other.path(secret ? "data" : "binaryData")
                        .properties()
                        .forEach(entry -> data.put(entry.getKey(), base64(kind + " " + name, entry)));
                other.path(secret ? "stringData" : "data")
                        .properties()
                        .forEach(entry -> data.put(
                                entry.getKey(), entry.getValue().asText().getBytes(UTF_8)));
            }
        }
        data.keySet().removeIf(key -> !key.matches(Syntax.OBJECT_KEY));
        return data;
    }

    private byte[] base64(String owner, Map.Entry<String, JsonNode> entry) {
        try {
            return Base64.getDecoder().decode(entry.getValue().asText().replaceAll("\\s", ""));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(InputFiles.name(file) + ": key " + entry.getKey() + " of " + owner
                    + " is not base64. Plain text goes under stringData in a Secret, and under data in a ConfigMap");
        }
    }

    /** Returns an error that gives each problem's line number, or says that the command line set the field. */
    public BadInputException explain(InvalidSpecException invalid, Set<String> overridden) {
        return new BadInputException(invalid.problems().stream()
                .map(problem -> {
                    if (overridden.stream()
                            .anyMatch(path -> path.startsWith(problem.field() + ".") || path.equals(problem.field()))) {
                        return "command line: " + problem;
                    }
                    OptionalInt line = document.line(prefix + problem.field());
                    return InputFiles.name(file) + (line.isPresent() ? ":" + line.getAsInt() : "") + ": " + problem;
                })
                .collect(joining("\n")));
    }
}
