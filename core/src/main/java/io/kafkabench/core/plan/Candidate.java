package io.kafkabench.core.plan;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.core.spec.SpecPaths;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.core.spec.Variant;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds one of the things that a run measures: one variant of the spec, with one combination of the sweep's values. */
public final class Candidate {
    private final int index;
    private final Variant variant;
    private final Map<String, String> parameters;
    private final Supplier<JsonNode> json;
    private @Nullable BenchmarkSpec spec;

    Candidate(int index, Variant variant, Map<String, String> parameters, Supplier<JsonNode> json) {
        this.index = index;
        this.variant = variant;
        this.parameters = parameters;
        this.json = json;
    }

    public int index() {
        return index;
    }

    public Variant variant() {
        return variant;
    }

    public Map<String, String> parameters() {
        return parameters;
    }

    /** Returns an empty name for the only candidate of a run. */
    public String name() {
        return name(parameters);
    }

    /** Returns a name that is short enough to label a table row, such as "next, acks=1, size=100". */
    String name(Map<String, String> values) {
        Function<String, String> shorten = path -> path.replaceFirst("^\\w+\\.(config\\.)?", "");
        boolean distinct = values.keySet().stream().map(shorten).distinct().count() == values.size();
        return Stream.concat(
                        Stream.of(variant.name()).filter(name -> !name.isEmpty()),
                        values.entrySet().stream()
                                .map(entry -> (distinct ? shorten.apply(entry.getKey()) : entry.getKey()) + "="
                                        + entry.getValue()))
                .collect(joining(", "));
    }

    /** It is read on first use, since most passes of the state machine need only one candidate's. */
    public BenchmarkSpec spec() {
        if (spec == null) {
            spec = variant.check(() -> SpecReader.read(json.get()));
        }
        return spec;
    }

    /** Returns the spec of one step of a search over a field, which is an ordinary load. */
    BenchmarkSpec specWith(String field, int value) {
        return variant.check(() -> {
            ObjectNode copy = json.get().<ObjectNode>deepCopy().without("search");
            SpecPaths.set(copy, field, IntNode.valueOf(value));
            return SpecReader.read(copy);
        });
    }
}
