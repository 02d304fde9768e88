package io.kafkabench.cli.input;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.kafkabench.cli.process.BadInputException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** One YAML or JSON document, parsed as kubectl parses it. {@code lines} maps each field's path to its line number. */
public record YamlDocument(JsonNode root, Map<String, Integer> lines) {
    private static final int MAX_DEPTH = 50;
    private static final int MAX_VALUES = 200_000;

    public static List<YamlDocument> parse(String name, String text) {
        return parse(name, text, problem -> {
            throw new BadInputException(problem);
        });
    }

    /** Parses the text, and reports repeated keys to {@code repeatedKey}. Unless that throws, the last value wins. */
    public static List<YamlDocument> parse(String name, String text, java.util.function.Consumer<String> repeatedKey) {
        LoaderOptions options = new LoaderOptions();
        options.setNestingDepthLimit(MAX_DEPTH);
        options.setCodePointLimit(InputFiles.MAX_BYTES);
        options.setMergeOnCompose(true);
        // Replace JSON's tabs, which YAML forbids, and the no-break spaces of text copied from a web page.
        String spaced = Pattern.compile("(?m)(?:^|(?<=[:-]))[ \u00a0]*\u00a0")
                .matcher(text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text)
                .replaceAll(indent -> " ".repeat(indent.group().length()));
        List<YamlDocument> documents = new ArrayList<>();
        try {
            // The Yaml class is slow to start, since it also prepares to make objects and to write.
            Composer composer = new Composer(
                    new ParserImpl(new StreamReader(new StringReader(spaced)), options), new Resolver(), options);
            while (composer.checkNode()) {
                Converter converter = new Converter(name, repeatedKey);
                documents.add(new YamlDocument(converter.convert("", composer.getNode(), 0), converter.lines));
            }
        } catch (MarkedYAMLException e) {
            throw new BadInputException(name + ":" + (e.getProblemMark().getLine() + 1) + ": not valid YAML: "
                    + e.getProblem().replaceAll("\\s+", " "));
        } catch (YAMLException | StackOverflowError e) {
            throw new BadInputException(
                    name + ": not usable YAML: " + requireNonNullElse(e.getMessage(), "it refers to itself"));
        }
        return documents;
    }

    /** Returns the line number of the field or, if it is absent, of its nearest parent. */
    public OptionalInt line(String path) {
        for (String at = path;
                !at.isEmpty();
                at = at.substring(0, Math.max(0, Math.max(at.lastIndexOf('.'), at.lastIndexOf('['))))) {
            Integer line = lines.get(at);
            if (line != null) {
                return OptionalInt.of(line);
            }
        }
        return OptionalInt.empty();
    }

    /** Parses a value from the command line, and gives it the type that YAML would. */
    public static JsonNode value(String name, String text) {
        if (text.isBlank()) {
            return TextNode.valueOf(text);
        }
        if (text.matches("(?s)[\\[{\"'].*|null|true|false")) {
            return parse(name, text).get(0).root();
        }
        return number(text);
    }

    private static JsonNode number(String text) {
        if (text.matches("-?(0|[1-9]\\d{0,17})")) {
            return LongNode.valueOf(Long.parseLong(text));
        }
        return text.matches("-?(0|[1-9]\\d{0,17})\\.\\d{0,17}[1-9]")
                ? DecimalNode.valueOf(new BigDecimal(text))
                : TextNode.valueOf(text);
    }

    private static final class Converter {
        final Map<String, Integer> lines = new HashMap<>();
        private final String name;
        private final java.util.function.Consumer<String> repeatedKey;
        private int values;

        Converter(String name, java.util.function.Consumer<String> repeatedKey) {
            this.repeatedKey = repeatedKey;
            this.name = name;
        }

        JsonNode convert(String path, Node node, int depth) {
            if (depth > MAX_DEPTH || ++values > MAX_VALUES) {
                throw new BadInputException(name + ": its aliases expand to more than " + MAX_VALUES + " values or "
                        + MAX_DEPTH + " levels");
            }
            if (node instanceof SequenceNode sequence) {
                ArrayNode list = JsonNodeFactory.instance.arrayNode();
                for (Node item : sequence.getValue()) {
                    lines.put(path + "[" + list.size() + "]", line(item));
                    list.add(convert(path + "[" + list.size() + "]", item, depth + 1));
                }
                return list;
            }
            return node instanceof MappingNode mapping ? object(path, mapping, depth) : scalar((ScalarNode) node);
        }

        private JsonNode object(String path, MappingNode mapping, int depth) {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            for (NodeTuple entry : mapping.getValue()) {
                if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                    throw new BadInputException(
                            name + ":" + line(entry.getKeyNode()) + ": a field's name must be plain text");
                }
                String field = (path.isEmpty() ? "" : path + ".") + key.getValue();
                if (object.has(key.getValue())) {
                    repeatedKey.accept(name + ":" + line(key) + ": " + field + " is given twice; it is also on line "
                            + lines.get(field));
                }
                lines.put(field, line(key));
                object.set(key.getValue(), convert(field, entry.getValueNode(), depth + 1));
            }
            return object;
        }

        private static JsonNode scalar(ScalarNode scalar) {
            if (scalar.getTag().equals(Tag.NULL)) {
                return NullNode.getInstance();
            }
            if (scalar.getTag().equals(Tag.BOOL)) {
                return BooleanNode.valueOf(scalar.getValue().matches("(?i)true|yes|on"));
            }
            return scalar.isPlain() ? number(scalar.getValue()) : TextNode.valueOf(scalar.getValue());
        }

        private static int line(Node node) {
            return node.getStartMark().getLine() + 1;
        }
    }
}
