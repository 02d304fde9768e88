package io.kafkabench.core.metric;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Results;
import org.jspecify.annotations.Nullable;

/** Collects the values of metrics by their paths, and turns them into the typed results that a status holds. */
public final class MetricValues {
    private final ObjectNode tree;

    public MetricValues() {
        this.tree = JsonNodeFactory.instance.objectNode().put("partial", false);
    }

    public MetricValues(Results results) {
        this.tree = Documents.JSON.valueToTree(results);
    }

    /** Sets a metric. A null value leaves it absent. */
    public MetricValues put(String path, @Nullable Number value) {
        if (value != null) {
            Metric metric = MetricCatalog.get(path);
            tree.withObjectProperty(metric.section()).put(metric.name(), value.doubleValue());
        }
        return this;
    }

    /** Adds the fields of a record, such as {@link Lag}, to the section of this name. A null adds nothing. */
    public MetricValues putSection(String name, @Nullable Record section) {
        if (section != null) {
            tree.withObjectProperty(name).setAll(Documents.JSON.<ObjectNode>valueToTree(section));
        }
        return this;
    }

    public MetricValues partial(boolean partial) {
        tree.put("partial", partial);
        return this;
    }

    public @Nullable Double get(String path) {
        JsonNode value = tree.at("/" + path.replace('.', '/'));
        return value.isNumber() ? value.asDouble() : null;
    }

    public boolean hasSection(String name) {
        return tree.has(name);
    }

    public Results results() {
        return Documents.convert(tree, Results.class);
    }
}
