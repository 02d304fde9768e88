package io.kafkabench.core.spec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Identifies a spec's run and workload by digests. Statuses store them, so their inputs must never change. */
public final class SpecIdentity {
    /** These fields define the load, and a sweep may vary them. */
    public static final List<String> WORKLOAD_FIELDS = List.of(
            "topic",
            "records",
            "producers",
            "consumers",
            "backlog",
            "warmup",
            "duration",
            "phases",
            "drainTimeout",
            "engine",
            "disruptions",
            "workloads",
            "connections");

    private static final List<String> RUN_CONTROL_FIELDS =
            List.of("suspend", "schedule", "timeZone", "historyLimit", "concurrency", "concurrencyKey");

    public record Difference(
            String field, @Nullable String before, @Nullable String after) {
        @Override
        public String toString() {
            return field + " was " + requireNonNullElse(before, "unset") + ", is " + requireNonNullElse(after, "unset");
        }
    }

    private SpecIdentity() {}

    public static String runHash(JsonNode spec) {
        return digest(SpecPaths.flatten(copy(spec).remove(RUN_CONTROL_FIELDS)).toString())
                .substring(0, 16);
    }

    public static String workloadHash(JsonNode spec) {
        return digest(SpecPaths.flatten(workload(spec)).toString()).substring(0, 16);
    }

    /** Returns the fields that define the load. The connection is left out, so that two clusters can be compared. */
    public static JsonNode workload(JsonNode spec) {
        ObjectNode workload = copy(spec)
                .retain(Stream.concat(WORKLOAD_FIELDS.stream(), Stream.of("sweep", "search"))
                        .toList());
        if (spec.hasNonNull("variants")) {
            ArrayNode variants = workload.putArray("variants");
            spec.get("variants").forEach(variant -> variants.add(copy(variant).retain("name", "set")));
        }
        Stream.of("source", "sample")
                .flatMap(field -> workload.findValues(field).stream())
                .forEach(section -> {
                    if (section instanceof ObjectNode read) {
                        read.remove("kafka");
                    }
                });
        workload.findValues("avro").forEach(section -> {
            if (section instanceof ObjectNode avro && avro.has("registry")) {
                avro.putObject("registry");
            }
        });
        workload.putObject("workers").put("count", spec.at("/workers/count").asInt(1));
        return workload;
    }

    /** Returns the spec as results store it. Environment variables may hold credentials, so they are left out. */
    public static JsonNode withoutEnv(JsonNode spec) {
        ObjectNode copy = copy(spec);
        if (copy.path("workers") instanceof ObjectNode workers) {
            workers.remove("env");
        }
        return copy;
    }

    /** Returns the differences that can affect a result, so not those in {@code rerun} or the schedule. */
    public static List<Difference> changes(JsonNode before, JsonNode after) {
        return differences(
                copy(before).remove(RUN_CONTROL_FIELDS).without("rerun"),
                copy(after).remove(RUN_CONTROL_FIELDS).without("rerun"));
    }

    public static List<Difference> differences(JsonNode before, JsonNode after) {
        Map<String, String> was = SpecPaths.flatten(before);
        Map<String, String> is = SpecPaths.flatten(after);
        return Stream.concat(was.keySet().stream(), is.keySet().stream())
                .distinct()
                .sorted()
                .filter(field -> !Objects.equals(was.get(field), is.get(field)))
                .map(field -> new Difference(field, was.get(field), is.get(field)))
                .toList();
    }

    public static String digest(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static ObjectNode copy(JsonNode spec) {
        return spec instanceof ObjectNode object ? object.deepCopy() : JsonNodeFactory.instance.objectNode();
    }
}
