package io.kafkabench.core.spec;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Addresses spec fields by dotted path, for sweeps and {@code --set}. Everything after the name of a map, such as
 * {@code config}, is a single key, even if it contains dots. An item of a list is addressed by its index or by its name.
 */
public final class SpecPaths {
    private static final Set<String> MAPS =
            Set.of("config", "labels", "annotations", "nodeSelector", "requests", "limits", "set");
    private static final Pattern ITEM = Pattern.compile("(.+)\\[(\\d{1,3})]");

    private SpecPaths() {}

    /** Sets the field in place, and creates its parents as needed. A JSON null removes the field. */
    public static void set(ObjectNode spec, String path, JsonNode value) {
        List<String> names = split(path.replaceFirst("^spec\\.", ""));
        JsonNode parent = spec;
        for (int i = 0; i < names.size(); i++) {
            boolean last = i == names.size() - 1;
            Matcher item = ITEM.matcher(names.get(i));
            if (item.matches()) {
                int index = Integer.parseInt(item.group(2));
                if (!(parent.path(item.group(1)) instanceof ArrayNode list) || index >= list.size()) {
                    throw new InvalidSpecException("spec." + path, null, "there is no " + names.get(i));
                }
                if (last) {
                    list.set(index, value);
                }
                parent = list.get(index);
            } else if (parent.isArray() && !last) {
                String name = names.get(i);
                String list = names.get(i - 1);
                parent = parent.valueStream()
                        .filter(each -> each.path("name").asText().equals(name))
                        .findFirst()
                        .orElseThrow(() ->
                                new InvalidSpecException("spec." + path, null, list + " has no item named " + name));
            } else if (!(parent instanceof ObjectNode object)) {
                throw new InvalidSpecException("spec." + path, null, names.get(i - 1) + " has no fields");
            } else if (!last) {
                parent = object.hasNonNull(names.get(i)) ? object.get(names.get(i)) : object.putObject(names.get(i));
            } else if (value.isNull()) {
                object.remove(names.get(i));
            } else {
                object.set(names.get(i), value);
            }
        }
    }

    /** Returns every leaf value under its dotted path. */
    public static NavigableMap<String, String> flatten(JsonNode spec) {
        NavigableMap<String, String> leaves = new TreeMap<>();
        flatten("", spec, leaves);
        return leaves;
    }

    private static void flatten(String path, JsonNode node, Map<String, String> leaves) {
        if (node.isArray()) {
            for (int i = 0; i < node.size(); i++) {
                flatten(path + "[" + i + "]", node.get(i), leaves);
            }
        } else if (node.isObject() && !node.isEmpty()) {
            node.properties()
                    .forEach(field ->
                            flatten((path.isEmpty() ? "" : path + ".") + field.getKey(), field.getValue(), leaves));
        } else if (!node.isNull()) {
            leaves.put(path, node.isObject() ? "{}" : node.asText());
        }
    }

    private static List<String> split(String path) {
        List<String> names = Arrays.asList(path.split("\\.", -1));
        for (int i = Set.of("workloads", "variants").contains(names.get(0)) ? 2 : 1; i < names.size() - 1; i++) {
            if (MAPS.contains(names.get(i))) {
                List<String> joined = new ArrayList<>(names.subList(0, i + 1));
                joined.add(String.join(".", names.subList(i + 1, names.size())));
                return joined;
            }
        }
        return names;
    }
}
